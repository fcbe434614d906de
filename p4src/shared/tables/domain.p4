// The destinations and sources that a host outside the SR domain may not use.

#ifndef SEGUE_TABLES_DOMAIN_P4
#define SEGUE_TABLES_DOMAIN_P4

control DomainTables(in headers_t hdr, inout metadata_t meta) {
#ifndef SEGUE_TOFINO
    // On Tofino an action must name its counter, so tables that share their actions have none.
    @name(".domain_destination_counter") ENTRY_COUNTER destination_counter;
    @name(".domain_source_counter") ENTRY_COUNTER source_counter;
#endif

    @name(".deny")
    action deny() {
        meta.denied = 1;
    }

    @name(".guard_node")
    action guard_node() {
        meta.to_node = 1;
    }

    // For a host's subnet that lies inside a denied prefix.
    @name(".permit")
    action permit() {}

    @name(".domain_destination") @id(2)
    table domain_destination {
        key = { hdr.ipv6.destination: lpm @name("destination") @format(IPV6_ADDRESS); }
        actions = { deny; guard_node; permit; }
        const default_action = permit;
#ifndef SEGUE_TOFINO
        counters = destination_counter;
#endif
        size = DOMAIN_TABLE_SIZE;
    }

    @name(".domain_source") @id(3)
    table domain_source {
        key = { hdr.ipv6.source: lpm @name("source") @format(IPV6_ADDRESS); }
        actions = { deny; permit; }
        const default_action = permit;
#ifndef SEGUE_TOFINO
        counters = source_counter;
#endif
        size = DOMAIN_TABLE_SIZE;
    }

    apply {
        domain_destination.apply();
        domain_source.apply();
    }
}

#endif
