// Each port's MAC addresses and MTU. A port has one peer.

#ifndef SEGUE_TABLES_EGRESS_PORT_P4
#define SEGUE_TABLES_EGRESS_PORT_P4

control EgressPortTable(inout headers_t hdr, inout metadata_t meta) {
    @name(".egress_port_counter") ENTRY_COUNTER egress_port_counter;

    @name(".to_peer")
    action to_peer(@format(MAC_ADDRESS) mac_t source, @format(MAC_ADDRESS) mac_t destination,
                   bit<16> mtu) {
        egress_port_counter.count();
        hdr.ethernet.source = source;
        hdr.ethernet.destination = destination;
        meta.mtu = mtu;
    }

    @name(".no_peer")
    action no_peer() {
        meta.drop = DropReason.UNKNOWN_PORT;
    }

    @name(".egress_port") @id(20)
    table egress_port {
        key = { meta.port: exact @name("port"); }
        actions = { to_peer; @defaultonly no_peer; }
        const default_action = no_peer;
        counters = egress_port_counter;
        size = PORT_TABLE_SIZE;
    }

    apply {
        egress_port.apply();
    }
}

#endif
