// Steers IP packets into SR Policies by destination (RFC 9256, 8). It is a lookup apart from
// routing, so that the route is still there for a policy that turns invalid.

#ifndef SEGUE_TABLES_STEERING_P4
#define SEGUE_TABLES_STEERING_P4

control SteeringTables(in headers_t hdr, inout metadata_t meta) {
#ifndef SEGUE_TOFINO
    // On Tofino an action must name its counter, so tables that share their actions have none.
    @name(".steer_ipv4_counter") ENTRY_COUNTER steer_ipv4_counter;
    @name(".steer_ipv6_counter") ENTRY_COUNTER steer_ipv6_counter;
#endif

    // `service_sid` follows the list's segments, unless it is 0. A label is its low 20 bits.
    @name(".steer")
    action steer(policy_t policy, bit<1> reduced,
                 @format(IPV6_ADDRESS) ipv6_address_t service_sid) {
        meta.policy = policy;
        meta.reduced = reduced;
        meta.service_sid = service_sid;
        meta.may_route = 1;
        meta.next = Stage.POLICY;
    }

    // For what lies inside a steered prefix but is this node's own, or the domain's.
    @name(".route_instead")
    action route_instead() {
        meta.next = Stage.ROUTE;
    }

    @name(".steer_ipv4") @id(13)
    table steer_ipv4 {
        key = {
            meta.vrf: exact @name("vrf");
            hdr.ipv4.destination: lpm @name("destination") @format(IPV4_ADDRESS);
        }
        actions = { steer; route_instead; }
        const default_action = route_instead;
#ifndef SEGUE_TOFINO
        counters = steer_ipv4_counter;
#endif
        size = STEERING_TABLE_SIZE;
    }

    @name(".steer_ipv6") @id(14)
    table steer_ipv6 {
        key = {
            meta.vrf: exact @name("vrf");
            meta.destination: lpm @name("destination") @format(IPV6_ADDRESS);
        }
        actions = { steer; route_instead; }
        const default_action = route_instead;
#ifndef SEGUE_TOFINO
        counters = steer_ipv6_counter;
#endif
        size = STEERING_TABLE_SIZE;
    }

    apply {
        if (meta.kind == PROTOCOL_IPV4) {
            steer_ipv4.apply();
        } else {
            steer_ipv6.apply();
        }
    }
}

#endif
