// End.AS, End.AD and End.AM on the way to a service, and their protection.
//
// `service_state` holds one word for each service, with a bit for each thing that can work now: an
// instance, or a backup. `proxy_choice` holds every SID's options in order, each matching on its
// bit. So any failover is one MODIFY of that word, however many SIDs use the service.

#ifndef SEGUE_PROXY_P4
#define SEGUE_PROXY_P4

#include "../checks.p4"
#include "proxy_cache.p4"
#include "srh.p4"

control Proxy(inout headers_t hdr, inout metadata_t meta) {
    bit<32> working = 0;
    bit<32> argument = 0;
    bit<6> bucket = 0;
    bit<1> strips = 0;

    @name(".service_state_counter") direct_counter(CounterType.packets) service_state_counter;
    @name(".proxy_choice_counter") direct_counter(CounterType.packets) proxy_choice_counter;

    @name(".set_usable")
    action set_usable(bit<32> usable) {
        working = usable;
    }

    @name(".service_state")
    table service_state {
        key = { meta.sid.service: exact @name("service"); }
        actions = { set_usable; @defaultonly NoAction; }
        const default_action = NoAction;
        counters = service_state_counter;
        size = SERVICE_TABLE_SIZE;
    }

    // `vlan` is 0 for none.
    @name(".serve")
    action serve(attachment_t attachment, port_t port, bit<12> vlan,
                 @format(MAC_ADDRESS) mac_t service_mac) {
        meta.attachment = attachment;
        meta.port = port;
        meta.service_vlan = vlan;
        meta.service_mac = service_mac;
    }

    // To a backup under an added header, which replaces the original one if `strip`.
    @name(".detour")
    action detour(path_t path, bit<1> strip) {
        meta.path = path;
        strips = strip;
    }

    // To a backup by rewriting the destination.
    @name(".redirect")
    action redirect(@format(IPV6_ADDRESS) ipv6_address_t sid) {
        hdr.ipv6.destination = sid;
    }

    @name(".bypass")
    action bypass() {}

    @name(".service_down")
    action service_down() {
        meta.drop = DropReason.SERVICE_DOWN;
    }

    @name(".proxy_choice")
    table proxy_choice {
        key = {
            meta.sid.proxy: exact @name("proxy");
            argument: ternary @name("argument");
            bucket: ternary @name("bucket");
            working: ternary @name("usable");
        }
        actions = { serve; detour; redirect; bypass; service_down; }
        const default_action = service_down;
        counters = proxy_choice_counter;
        size = PROXY_CHOICE_TABLE_SIZE;
    }

    apply {
        meta.next = Stage.DONE;
        ipv6_address_t sid = meta.sid.address;
        bool unwrapped = meta.unwrapped_for != 0;
        meta.unwrapped_for = 0;
        bit<8> left = meta.chain.segments_left;

        // At a backup, List[Segments Left] tells an added header from a redirected packet's own.
        ipv6_address_t current = sid;
        if (meta.sid.backup == 1 && hdr.srh.isValid() && left <= hdr.srh.last_entry) {
            current = hdr.segments[left].sid;
        }
        bool redirected = hdr.srh.isValid() && (unwrapped || current != sid);
        if (meta.sid.unwrap == 1 && !unwrapped && !redirected && hdr.srh.isValid() && left == 0
                && meta.chain.upper == PROTOCOL_IPV6) {
            meta.unwrapped_for = sid;
            meta.after_decapsulation = Stage.RECIRCULATE;
            meta.next = Stage.DECAPSULATE;
            return;
        }

        // Only a node can send a probe: the domain's edge drops packets with a node's source.
        bit<16> room = meta.length - meta.chain.end;
        bool is_probe = hdr.transport.isValid()
            && bfd_ports(hdr.transport.source_port, hdr.transport.destination_port)
            && ((meta.chain.upper == PROTOCOL_UDP && room >= 8)
                || (meta.chain.upper == PROTOCOL_IPV6 && room >= 48
                    && hdr.inner_ipv6.next_header == PROTOCOL_UDP
                    && hdr.inner_ipv6.source == hdr.ipv6.source));
        bool masquerades = meta.sid.behavior == Behavior.MASQUERADING_PROXY;
        bool wanted = !is_probe && (masquerades || meta.chain.upper == meta.sid.inner);

        if (redirected) {
            // The primary has already spent this segment; a second decrement would skip the next.
            if (hdr.ipv6.hop_limit <= 1) {
                meta.drop = DropReason.HOP_LIMIT;
                return;
            }
            if (left <= hdr.srh.last_entry) {
                hdr.ipv6.destination = current;
            }
            hdr.ipv6.hop_limit = hdr.ipv6.hop_limit - 1;
            meta.hop_spent = 1;
            meta.readdressed = 1;
        } else if (left != 0) {
            NextSegment.apply(hdr, meta);
        } else if (!wanted || meta.sid.behavior != Behavior.STATIC_PROXY) {
            NotePathSegment.apply(hdr, meta);
            meta.next = Stage.LOCAL;
            return;
        }
        if (!wanted) {
            meta.next = Stage.ROUTE;
            return;
        }

        // The hop to a service is counted on the way back.
        meta.hop_spent = 1;
        argument = (bit<32>) sid;
        bucket = meta.flow_hash[25:20];
        service_state.apply();
        switch (proxy_choice.apply().action_run) {
            serve: {
                if (meta.sid.caching == 1) {
                    WriteCache.apply(hdr, meta);
                }
                if (meta.drop == DropReason.NONE) {
                    if (masquerades) {
                        hdr.ipv6.destination = hdr.segments[0].sid;
                        meta.next = Stage.SEND;
                    } else {
                        meta.after_decapsulation = Stage.SEND;
                        meta.next = Stage.DECAPSULATE;
                    }
                }
            }
            detour: {
                meta.after_decapsulation = Stage.LIST;
                meta.next = strips == 1 ? Stage.DECAPSULATE : Stage.LIST;
            }
            redirect:
            bypass: {
                if (meta.readdressed == 1) {
                    meta.next = Stage.ROUTE;
                } else {
                    // No segment follows, so there is nowhere to go on to.
                    meta.drop = DropReason.SERVICE_DOWN;
                }
            }
        }
    }
}

#endif
