// This node's SIDs and addresses, each with its behavior (RFC 8986, 4).

#ifndef SEGUE_TABLES_MY_SID_P4
#define SEGUE_TABLES_MY_SID_P4

control MySidTable(in ipv6_address_t destination, inout metadata_t meta) {
    @name(".my_sid_counter") ENTRY_COUNTER my_sid_counter;

    // `csid_bits` is 0 without the NEXT-CSID flavor.
    @name(".end")
    action end(bit<1> psp, bit<1> usp, bit<1> usd, bit<8> block_bits, bit<8> csid_bits) {
        my_sid_counter.count();
        meta.sid.behavior = Behavior.END;
        meta.sid.onward = Stage.ROUTE;
        meta.sid.psp = psp;
        meta.sid.usp = usp;
        meta.sid.takes_ipv4 = usd;
        meta.sid.takes_ipv6 = usd;
        meta.sid.block_bits = block_bits;
        meta.sid.csid_bits = csid_bits;
    }

    @name(".end_x")
    action end_x(port_t port, bit<1> psp, bit<1> usp, bit<1> usd, bit<8> block_bits,
                 bit<8> csid_bits) {
        end(psp, usp, usd, block_bits, csid_bits);
        meta.port = port;
        meta.sid.onward = Stage.SEND;
    }

    @name(".end_t")
    action end_t(vrf_t vrf, bit<1> psp, bit<1> usp, bit<1> usd, bit<8> block_bits,
                 bit<8> csid_bits) {
        end(psp, usp, usd, block_bits, csid_bits);
        meta.sid.vrf = vrf;
    }

    @name(".end_dt4")
    action end_dt4(vrf_t vrf) {
        my_sid_counter.count();
        meta.sid.behavior = Behavior.DECAPSULATE;
        meta.sid.takes_ipv4 = 1;
        meta.sid.vrf = vrf;
    }

    @name(".end_dt6")
    action end_dt6(vrf_t vrf) {
        my_sid_counter.count();
        meta.sid.behavior = Behavior.DECAPSULATE;
        meta.sid.takes_ipv6 = 1;
        meta.sid.vrf = vrf;
    }

    @name(".end_dt46")
    action end_dt46(vrf_t vrf) {
        end_dt4(vrf);
        meta.sid.takes_ipv6 = 1;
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
        my_sid_counter.count();
        meta.sid.behavior = Behavior.DECAPSULATE;
        meta.sid.takes_ethernet = 1;
        meta.port = port;
    }

    @name(".end_b6_encaps")
    action end_b6_encaps(policy_t policy, bit<1> reduced) {
        my_sid_counter.count();
        meta.sid.behavior = Behavior.BINDING;
        meta.policy = policy;
        meta.reduced = reduced;
        meta.sid.onward = Stage.POLICY;
    }

    // `sid` is the SID with argument 0.
    @name(".end_b6_encaps_relay")
    action end_b6_encaps_relay(policy_t policy, bit<1> reduced,
                               @format(IPV6_ADDRESS) ipv6_address_t sid) {
        my_sid_counter.count();
        meta.sid.behavior = Behavior.RELAY;
        meta.policy = policy;
        meta.reduced = reduced;
        meta.sid.relay_sid = sid;
        meta.sid.onward = Stage.RELAY;
    }

    // `inner` is a protocol number. `unwrap` says that a detour keeps the original header inside.
    @name(".end_as")
    action end_as(proxy_t proxy, service_t service, bit<8> inner, bit<1> backup, bit<1> unwrap) {
        my_sid_counter.count();
        meta.sid.behavior = Behavior.STATIC_PROXY;
        meta.sid.proxy = proxy;
        meta.sid.service = service;
        meta.sid.inner = inner;
        meta.sid.backup = backup;
        meta.sid.unwrap = unwrap;
        meta.sid.onward = Stage.PROXY;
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
        my_sid_counter.count();
        meta.sid.behavior = Behavior.NODE_ADDRESS;
        meta.sid.takes_ipv4 = 1;
        meta.sid.takes_ipv6 = 1;
    }

    @name(".gateway_address")
    action gateway_address() {
        my_sid_counter.count();
        meta.sid.behavior = Behavior.GATEWAY_ADDRESS;
    }

    @name(".my_sid") @id(6)
    table my_sid {
        key = {
            meta.vrf: exact @name("vrf");
            destination: lpm @name("destination") @format(IPV6_ADDRESS);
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
        my_sid.apply();
    }
}

#endif
