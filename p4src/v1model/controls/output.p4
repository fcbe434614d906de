// Frames the packet and sends it out of its port, or round for another pass. bmv2 checks neither
// the MTU, nor a packet's growth, nor the number of passes, so all three are checked here.

#ifndef SEGUE_OUTPUT_P4
#define SEGUE_OUTPUT_P4

#include "../../shared/tables/egress_port.p4"
#include "hop.p4"

control Output(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t standard) {
    apply {
        bit<16> frame_length = meta.length + 14;
        // What the MTU limits: the frame without its Ethernet header and tag.
        bit<16> size = meta.length;
        if (meta.next == Stage.SEND) {
            SpendHop.apply(hdr, meta);
            if (meta.next == Stage.DONE) { return; }
            EgressPortTable.apply(hdr, meta);
            if (meta.drop != DropReason.NONE || meta.port >= CPU_PORT) {
                meta.drop = DropReason.UNKNOWN_PORT;
                meta.next = Stage.DONE;
                return;
            }
            if (meta.outbound.mac != 0) {
                hdr.ethernet.destination = meta.outbound.mac;
            }
        }

        hdr.vlan.setInvalid();
        if (meta.kind == PROTOCOL_IPV6) {
            hdr.ethernet.ether_type = ETHERTYPE_IPV6;
        } else if (meta.kind == PROTOCOL_IPV4) {
            hdr.ethernet.ether_type = ETHERTYPE_IPV4;
        } else if (meta.kind == PROTOCOL_MPLS) {
            hdr.ethernet.ether_type = ETHERTYPE_MPLS;
        } else if (meta.kind == PROTOCOL_NONE) {
            hdr.ethernet.ether_type = ETHERTYPE_LINK_PROBE;
        } else {
            hdr.ethernet = hdr.carried_ethernet;
            hdr.carried_ethernet.setInvalid();
            frame_length = meta.length;
            size = meta.length |-| (hdr.ethernet.ether_type == ETHERTYPE_VLAN ? 16w18 : 16w14);
        }
        if (meta.outbound.vlan != 0) {
            hdr.vlan = {
                priority = 0, id = meta.outbound.vlan, ether_type = hdr.ethernet.ether_type
            };
            hdr.ethernet.ether_type = ETHERTYPE_VLAN;
            frame_length = frame_length + 4;
        }

        if (meta.next == Stage.SEND && size > meta.mtu) {
            // The sender must leave room for whatever this node adds.
            meta.drop = DropReason.TOO_BIG;
            meta.value = meta.subject_length |-| (size - meta.mtu);
            meta.next = Stage.DONE;
        } else if (frame_length > meta.frame_limit
                || (meta.next == Stage.RECIRCULATE && meta.passes + 1 >= MAX_PASSES)) {
            meta.drop = DropReason.TOO_DEEP;
            meta.next = Stage.DONE;
        } else if (meta.next == Stage.SEND) {
            standard.egress_spec = meta.port;
            // Padding that came with the frame would otherwise trail the tunnel.
            truncate((bit<32>) frame_length);
        } else {
            standard.egress_spec = 0;
            meta.passes = meta.passes + 1;
            meta.frame_length = frame_length;
            if (hdr.pushed.ipv6.isValid() || meta.kind == PROTOCOL_MPLS) {
                meta.vrf = 0;
            }
        }
    }
}

#endif
