// End.B6.Encaps.Relay's mappings, one table for each direction. The controller writes them.

#ifndef SEGUE_TABLES_RELAY_P4
#define SEGUE_TABLES_RELAY_P4

control RelaySourceTable(in headers_t hdr, inout metadata_t meta) {
    @name(".relay_source_counter") ENTRY_COUNTER relay_source_counter;

    // `address` is the SID with the source's argument.
    @name(".send_from")
    action send_from(@format(IPV6_ADDRESS) ipv6_address_t address) {
        relay_source_counter.count();
        meta.tunnel.source = address;
        meta.mapped = 1;
    }

    // Only this table ages, so only forward traffic keeps a mapping alive.
    @name(".relay_source") @id(7)
    table relay_source {
        key = {
            meta.sid.relay_sid: exact @name("sid") @format(IPV6_ADDRESS);
            hdr.ipv6.source: exact @name("source") @format(IPV6_ADDRESS);
        }
        actions = { send_from; @defaultonly NoAction; }
        const default_action = NoAction;
        counters = relay_source_counter;
        IDLE_TIMEOUT_PROPERTY
        size = RELAY_TABLE_SIZE;
    }

    apply {
        relay_source.apply();
    }
}

control RelayArgumentTable(in headers_t hdr, inout metadata_t meta) {
    @name(".relay_argument_counter") ENTRY_COUNTER relay_argument_counter;

    @name(".relay_to")
    action relay_to(@format(IPV6_ADDRESS) ipv6_address_t source) {
        relay_argument_counter.count();
        meta.punt = PuntReason.RELAY_MESSAGE;
        meta.address = source;
    }

    @name(".unknown_argument")
    action unknown_argument() {
        meta.drop = DropReason.UNKNOWN_ARGUMENT;
    }

    @name(".relay_argument") @id(8)
    table relay_argument {
        key = { hdr.ipv6.destination: exact @name("address") @format(IPV6_ADDRESS); }
        actions = { relay_to; @defaultonly unknown_argument; }
        const default_action = unknown_argument;
        counters = relay_argument_counter;
        size = RELAY_TABLE_SIZE;
    }

    apply {
        relay_argument.apply();
    }
}

#endif
