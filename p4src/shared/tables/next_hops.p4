// Equal-cost multipath. The ports are parameters of one entry, not members of an action selector,
// so a change is atomic.

#ifndef SEGUE_TABLES_NEXT_HOPS_P4
#define SEGUE_TABLES_NEXT_HOPS_P4

control NextHopsTable(inout metadata_t meta) {
    @name(".next_hops_counter") ENTRY_COUNTER next_hops_counter;

    @name(".one_port")
    action one_port(port_t port) {
        next_hops_counter.count();
        meta.port = port;
    }

    // Uses the first `count` ports. An odd `seed` that differs between nodes keeps one node's
    // choice from deciding the next one's.
    @name(".spread")
    action spread(bit<4> count, bit<32> seed, port_t port0, port_t port1, port_t port2,
                  port_t port3, port_t port4, port_t port5, port_t port6, port_t port7) {
        next_hops_counter.count();
        meta.spread = {
            count = count, seed = seed,
            port0 = port0, port1 = port1, port2 = port2, port3 = port3,
            port4 = port4, port5 = port5, port6 = port6, port7 = port7
        };
    }

    @name(".no_next_hop")
    action no_next_hop() {
        next_hops_counter.count();
        meta.drop = DropReason.NO_ROUTE;
        meta.next = Stage.DONE;
    }

    @name(".next_hops") @id(19)
    table next_hops {
        key = { meta.group: exact @name("group"); }
        actions = { one_port; spread; no_next_hop; }
        const default_action = no_next_hop;
        counters = next_hops_counter;
        size = GROUP_TABLE_SIZE;
    }

    apply {
        next_hops.apply();
    }
}

#endif
