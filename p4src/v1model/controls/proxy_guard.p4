// Keeps a proxy's cache to one VRF, whoever sends to it. All that a service returns gets the one
// cached header, so a packet that is bound for another VRF would leave in this one, or would
// overwrite the cache and send this VRF's packets to the other.

#ifndef SEGUE_PROXY_GUARD_P4
#define SEGUE_PROXY_GUARD_P4

#include "../packet.p4"

control ProxyGuard(in headers_t hdr, in bit<32> argument, inout metadata_t meta) {
    vrf_t served = 0;

    @name(".proxy_vrf_counter") direct_counter(CounterType.packets) proxy_vrf_counter;
    @name(".sid_vrf_counter") direct_counter(CounterType.packets) sid_vrf_counter;

    @name(".serve_vrf")
    action serve_vrf(vrf_t vrf) {
        served = vrf;
    }

    @name(".end_in_vrf")
    action end_in_vrf(vrf_t vrf) {
        served = served ^ vrf;
    }

    // The VRF that a proxy's cache leads to. `argument` is as in `proxy_choice`.
    @name(".proxy_vrf") @id(22)
    table proxy_vrf {
        key = {
            meta.sid.proxy: exact @name("proxy");
            argument: ternary @name("argument");
        }
        actions = { serve_vrf; @defaultonly NoAction; }
        const default_action = NoAction;
        counters = proxy_vrf_counter;
        size = PROXY_CHOICE_TABLE_SIZE;
    }

    // Every SID of the network that decapsulates, with its VRF.
    @name(".sid_vrf") @id(23)
    table sid_vrf {
        key = { hdr.segments[0].sid: lpm @name("last_segment") @format(IPV6_ADDRESS); }
        actions = { end_in_vrf; @defaultonly NoAction; }
        const default_action = NoAction;
        counters = sid_vrf_counter;
        size = ROUTE_TABLE_SIZE;
    }

    apply {
        if (hdr.srh.isValid()) {
            if (proxy_vrf.apply().hit) {
                if (sid_vrf.apply().hit) {
                    // `served` is now the XOR of the two VRFs, which is 0 only if they are equal.
                    if (served != 0) { meta.drop = DropReason.OTHER_VRF; }
                }
            }
        }
    }
}

#endif
