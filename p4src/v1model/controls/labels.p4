// SR-MPLS (RFC 8660), with RFC 3443's uniform TTL: a node takes one hop however many labels it
// handles, and a popped label's TTL caps what was under it.

#ifndef SEGUE_LABELS_P4
#define SEGUE_LABELS_P4

#include "../packet.p4"

control Labels(inout headers_t hdr, inout metadata_t meta) {
    Stage onward = Stage.STEER;
    bit<1> pop = 1;
    bit<1> own = 0;

    @name(".label_counter") direct_counter(CounterType.packets) label_counter;

    // An adjacency label.
    @name(".pop_to_port")
    action pop_to_port(port_t port) {
        meta.port = port;
        onward = Stage.SEND;
    }

    // Another node's label.
    @name(".swap_to_group")
    action swap_to_group(label_t label, group_t group) {
        hdr.mpls.label = label;
        meta.group = group;
        pop = 0;
        onward = Stage.GROUP;
    }

    // A binding label.
    @name(".pop_to_policy")
    action pop_to_policy(policy_t policy) {
        meta.policy = policy;
        onward = Stage.POLICY;
    }

    // This node's own label, an explicit null or a VRF's label.
    @name(".pop_to_vrf")
    action pop_to_vrf(vrf_t vrf) {
        meta.vrf = vrf;
        own = 1;
    }

    // A path label (RFC 9545), which the reflector may need. It matches every P-flag.
    @name(".pop_path_label")
    action pop_path_label() {
        meta.path_segment = (ipv6_address_t) hdr.mpls.label;
        meta.path_flags = 0xff;
        own = 1;
    }

    @name(".unknown_label")
    action unknown_label() {
        meta.drop = DropReason.UNKNOWN_LABEL;
    }

    @name(".top_label") @id(5)
    table top_label {
        key = { hdr.mpls.label: exact @name("label"); }
        actions = {
            pop_to_port; swap_to_group; pop_to_policy; pop_to_vrf; pop_path_label;
            @defaultonly unknown_label;
        }
        const default_action = unknown_label;
        counters = label_counter;
        size = LABEL_TABLE_SIZE;
    }

    apply {
        meta.next = Stage.DONE;
        if (!top_label.apply().hit) { return; }
        if (own == 0 && meta.hop_spent == 0) {
            if (hdr.mpls.ttl <= 1) {
                meta.drop = DropReason.HOP_LIMIT;
                return;
            }
            hdr.mpls.ttl = hdr.mpls.ttl - 1;
            meta.hop_spent = 1;
        }
        if (pop == 0) {
            meta.next = onward;
        } else if (hdr.mpls.bottom == 1) {
            meta.popped = 1;
            meta.popped_ttl = hdr.mpls.ttl;
            meta.after_decapsulation = onward;
            meta.next = Stage.DECAPSULATE;
        } else {
            if (hdr.next_mpls.ttl > hdr.mpls.ttl) {
                hdr.next_mpls.ttl = hdr.mpls.ttl;
            }
            hdr.mpls = hdr.next_mpls;
            hdr.next_mpls.setInvalid();
            meta.length = meta.length - 4;
            meta.next = onward;
            if (own == 1) { meta.next = Stage.RECIRCULATE; }
        }
    }
}

#endif
