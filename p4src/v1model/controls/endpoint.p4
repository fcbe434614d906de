// Recognises this node's SIDs and addresses, and runs the behaviors of RFC 8986 and RFC 9800. Any
// other packet is in transit, and its extension headers are not this node's concern.

#ifndef SEGUE_ENDPOINT_P4
#define SEGUE_ENDPOINT_P4

#include "../checks.p4"
#include "srh.p4"

control Endpoint(inout headers_t hdr, inout metadata_t meta) {
    bit<1> with_psp = 0;
    bit<1> with_usp = 0;
    // The payloads that the SID decapsulates once no segment is left.
    bit<1> takes_ipv4 = 0;
    bit<1> takes_ipv6 = 0;
    bit<1> takes_ethernet = 0;
    bit<8> block = 0;
    bit<8> csid = 0;
    vrf_t onward_vrf = 0;
    Stage onward = Stage.ROUTE;

    @name(".my_sid_counter") direct_counter(CounterType.packets) my_sid_counter;

    // `csid_bits` is 0 without the NEXT-CSID flavor.
    @name(".end")
    action end(bit<1> psp, bit<1> usp, bit<1> usd, bit<8> block_bits, bit<8> csid_bits) {
        meta.sid.behavior = Behavior.END;
        with_psp = psp;
        with_usp = usp;
        takes_ipv4 = usd;
        takes_ipv6 = usd;
        block = block_bits;
        csid = csid_bits;
    }

    @name(".end_x")
    action end_x(port_t port, bit<1> psp, bit<1> usp, bit<1> usd, bit<8> block_bits,
                 bit<8> csid_bits) {
        end(psp, usp, usd, block_bits, csid_bits);
        meta.port = port;
        onward = Stage.SEND;
    }

    @name(".end_t")
    action end_t(vrf_t vrf, bit<1> psp, bit<1> usp, bit<1> usd, bit<8> block_bits,
                 bit<8> csid_bits) {
        end(psp, usp, usd, block_bits, csid_bits);
        onward_vrf = vrf;
    }

    @name(".end_dt4")
    action end_dt4(vrf_t vrf) {
        meta.sid.behavior = Behavior.DECAPSULATE;
        takes_ipv4 = 1;
        onward_vrf = vrf;
    }

    @name(".end_dt6")
    action end_dt6(vrf_t vrf) {
        meta.sid.behavior = Behavior.DECAPSULATE;
        takes_ipv6 = 1;
        onward_vrf = vrf;
    }

    @name(".end_dt46")
    action end_dt46(vrf_t vrf) {
        end_dt4(vrf);
        takes_ipv6 = 1;
    }

    // `vrf` is that of the port, where an ICMP error about the inner packet starts.
    @name(".end_dx4")
    action end_dx4(port_t port, vrf_t vrf) {
        end_dt4(vrf);
        meta.port = port;
    }

    @name(".end_dx6")
    action end_dx6(port_t port, vrf_t vrf) {
        end_dt6(vrf);
        meta.port = port;
    }

    @name(".end_dx2")
    action end_dx2(port_t port) {
        meta.sid.behavior = Behavior.DECAPSULATE;
        takes_ethernet = 1;
        meta.port = port;
    }

    @name(".end_b6_encaps")
    action end_b6_encaps(policy_t policy, bit<1> reduced) {
        meta.sid.behavior = Behavior.BINDING;
        meta.policy = policy;
        meta.reduced = reduced;
        onward = Stage.POLICY;
    }

    // `sid` is the SID with argument 0.
    @name(".end_b6_encaps_relay")
    action end_b6_encaps_relay(policy_t policy, bit<1> reduced,
                               @format(IPV6_ADDRESS) ipv6_address_t sid) {
        meta.sid.behavior = Behavior.RELAY;
        meta.policy = policy;
        meta.reduced = reduced;
        meta.sid.relay_sid = sid;
        onward = Stage.RELAY;
    }

    // `inner` is a protocol number. `unwrap` says that a detour keeps the original header inside.
    @name(".end_as")
    action end_as(proxy_t proxy, service_t service, bit<8> inner, bit<1> backup, bit<1> unwrap) {
        meta.sid.behavior = Behavior.STATIC_PROXY;
        meta.sid.proxy = proxy;
        meta.sid.service = service;
        meta.sid.inner = inner;
        meta.sid.backup = backup;
        meta.sid.unwrap = unwrap;
        onward = Stage.PROXY;
    }

    @name(".end_ad")
    action end_ad(proxy_t proxy, service_t service, bit<8> inner, bit<1> backup) {
        end_as(proxy, service, inner, backup, backup);
        meta.sid.behavior = Behavior.DYNAMIC_PROXY;
        meta.sid.caching = 1;
    }

    @name(".end_am")
    action end_am(proxy_t proxy, service_t service, bit<1> caching, bit<1> backup) {
        end_as(proxy, service, 0, backup, backup);
        meta.sid.behavior = Behavior.MASQUERADING_PROXY;
        meta.sid.caching = caching;
    }

    // A node's address ends tunnels too, which is how tunnel-mode probes reach it.
    @name(".node_address")
    action node_address() {
        meta.sid.behavior = Behavior.NODE_ADDRESS;
        takes_ipv4 = 1;
        takes_ipv6 = 1;
    }

    @name(".gateway_address")
    action gateway_address() {
        meta.sid.behavior = Behavior.GATEWAY_ADDRESS;
    }

    @name(".my_sid")
    table my_sid {
        key = {
            meta.vrf: exact @name("vrf");
            meta.sid.address: lpm @name("destination") @format(IPV6_ADDRESS);
        }
        actions = {
            end; end_x; end_t; end_dt4; end_dt6; end_dt46; end_dx4; end_dx6; end_dx2;
            end_b6_encaps; end_b6_encaps_relay; end_as; end_ad; end_am;
            node_address; gateway_address; @defaultonly NoAction;
        }
        const default_action = NoAction;
        counters = my_sid_counter;
        size = SID_TABLE_SIZE;
    }

    apply {
        meta.sid.address = meta.unwrapped_for != 0 ? meta.unwrapped_for : hdr.ipv6.destination;
        if (!my_sid.apply().hit) {
            meta.next = Stage.STEER;
            return;
        }
        meta.next = Stage.DONE;
        bool is_address = meta.sid.behavior == Behavior.NODE_ADDRESS
            || meta.sid.behavior == Behavior.GATEWAY_ADDRESS;
        if (!is_address && unroutable_ipv6(hdr.ipv6.source)) {
            meta.drop = DropReason.BAD_ADDRESS;
            return;
        }

        // RFC 9800, 4.1.1: while the argument holds more CSIDs, no extension header is read.
        if (csid != 0) {
            ipv6_address_t argument = (hdr.ipv6.destination << block) << csid;
            if (argument != 0) {
                if (hdr.ipv6.hop_limit <= 1) {
                    meta.drop = DropReason.HOP_LIMIT;
                    return;
                }
                ipv6_address_t after_block = ~128w0 >> block;
                hdr.ipv6.destination = (hdr.ipv6.destination & ~after_block) | (argument >> block);
                hdr.ipv6.hop_limit = hdr.ipv6.hop_limit - 1;
                meta.hop_spent = 1;
                meta.readdressed = 1;
                meta.vrf = onward_vrf;
                meta.next = onward;
                return;
            }
        }

        if (meta.chain.end > meta.length) {
            meta.drop = DropReason.MALFORMED;
            return;
        }
        if (meta.chain.segments_left != 0) {
            if (is_address) {
                // RFC 8754, 4.3.2.
                meta.drop = DropReason.ROUTING_TYPE;
                meta.value = meta.chain.srh_offset + 2;
                return;
            }
            if (meta.sid.behavior == Behavior.DECAPSULATE) {
                meta.drop = DropReason.BAD_SRH;
                meta.value = meta.chain.srh_offset + 3;
                return;
            }
            if (hdr.ipv6.hop_limit <= 1) {
                meta.drop = DropReason.HOP_LIMIT;
                return;
            }
        }
        // A fault behind an SRH with segments left matters only to a proxy, which needs the payload.
        if (meta.chain.problem != DropReason.NONE
                && (meta.chain.segments_left == 0 || !hdr.srh.isValid() || onward == Stage.PROXY)) {
            meta.drop = meta.chain.problem;
            meta.value = meta.chain.pointer;
            return;
        }
        if (onward == Stage.PROXY
                || (onward == Stage.RELAY && hdr.ipv6.destination != meta.sid.relay_sid)) {
            meta.next = onward;
            return;
        }

        if (meta.chain.segments_left != 0) {
            NextSegment.apply(hdr, meta);
            if (with_psp == 1 && hdr.srh.segments_left == 0) {
                PopSrh.apply(hdr, meta);
            }
            if (with_usp == 1 && hdr.spent_srh.isValid()) {
                PopSpentSrh.apply(hdr, meta);
            }
            meta.vrf = onward_vrf;
            meta.next = onward;
            return;
        }

        NotePathSegment.apply(hdr, meta);
        if ((meta.chain.upper == PROTOCOL_IPV4 && takes_ipv4 == 1)
                || (meta.chain.upper == PROTOCOL_IPV6 && takes_ipv6 == 1)
                || (meta.chain.upper == PROTOCOL_ETHERNET && takes_ethernet == 1)) {
            meta.vrf = onward_vrf;
            meta.hop_spent = 0;
            meta.after_decapsulation = takes_ethernet == 1 ? Stage.SEND : Stage.STEER;
            meta.next = Stage.DECAPSULATE;
        } else if (with_usp == 1 && hdr.srh.isValid()) {
            PopSrh.apply(hdr, meta);
            meta.next = Stage.RECIRCULATE;
        } else {
            meta.next = Stage.LOCAL;
        }
    }
}

#endif
