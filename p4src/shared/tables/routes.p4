// Longest-prefix routing. Routes point at a group, usually one for each destination node, so a
// failed link changes a few groups and no route.

#ifndef SEGUE_TABLES_ROUTES_P4
#define SEGUE_TABLES_ROUTES_P4

control RouteTables(in headers_t hdr, inout metadata_t meta) {
#ifndef SEGUE_TOFINO
    // On Tofino an action must name its counter, so tables that share their actions have none.
    @name(".route_ipv4_counter") ENTRY_COUNTER route_ipv4_counter;
    @name(".route_ipv6_counter") ENTRY_COUNTER route_ipv6_counter;
#endif

    @name(".to_port")
    action to_port(port_t port) {
        meta.port = port;
        meta.next = Stage.SEND;
    }

    @name(".to_group")
    action to_group(group_t group) {
        meta.group = group;
        meta.next = Stage.GROUP;
    }

    // This node's locator, SIDs and addresses.
    @name(".to_self")
    action to_self() {
        meta.next = Stage.RECIRCULATE;
    }

    @name(".unreachable")
    action unreachable() {
        meta.drop = DropReason.NO_ROUTE;
        meta.next = Stage.DONE;
    }

    @name(".route_ipv4") @id(17)
    table route_ipv4 {
        key = {
            meta.vrf: exact @name("vrf");
            hdr.ipv4.destination: lpm @name("destination") @format(IPV4_ADDRESS);
        }
        actions = { to_port; to_group; to_self; unreachable; }
        const default_action = unreachable;
#ifndef SEGUE_TOFINO
        counters = route_ipv4_counter;
#endif
        size = ROUTE_TABLE_SIZE;
    }

    @name(".route_ipv6") @id(18)
    table route_ipv6 {
        key = {
            meta.route_vrf: exact @name("vrf");
            meta.destination: lpm @name("destination") @format(IPV6_ADDRESS);
        }
        actions = { to_port; to_group; to_self; unreachable; }
        const default_action = unreachable;
#ifndef SEGUE_TOFINO
        counters = route_ipv6_counter;
#endif
        size = ROUTE_TABLE_SIZE;
    }

    apply {
        if (meta.kind == PROTOCOL_IPV4) {
            route_ipv4.apply();
        } else {
            route_ipv6.apply();
        }
    }
}

#endif
