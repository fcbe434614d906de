// Which way a proxy sends a packet.
//
// `service_state` holds one word for each service, with two bits for the state of each instance
// and each backup. `proxy_choice` holds every SID's options in order, each matching on its own
// bits. So any failover is one MODIFY of that word, however many SIDs use the service.

#ifndef SEGUE_TABLES_PROXY_P4
#define SEGUE_TABLES_PROXY_P4

control ServiceStateTable(inout metadata_t meta) {
    @name(".service_state_counter") ENTRY_COUNTER service_state_counter;

    @name(".set_usable")
    action set_usable(bit<32> usable) {
        service_state_counter.count();
        meta.outbound.usable = usable;
    }

    @name(".service_state") @id(9)
    table service_state {
        key = { meta.sid.service: exact @name("service"); }
        actions = { set_usable; @defaultonly NoAction; }
        const default_action = NoAction;
        counters = service_state_counter;
        size = SERVICE_TABLE_SIZE;
    }

    apply {
        service_state.apply();
    }
}

control ProxyChoiceTable(in bit<32> argument, inout metadata_t meta) {
    @name(".proxy_choice_counter") ENTRY_COUNTER proxy_choice_counter;

    // `vlan` is 0 for none.
    @name(".serve")
    action serve(attachment_t attachment, port_t port, bit<12> vlan,
                 @format(MAC_ADDRESS) mac_t service_mac) {
        proxy_choice_counter.count();
        meta.outbound.choice = Choice.SERVE;
        meta.attachment = attachment;
        meta.port = port;
        meta.outbound.vlan = vlan;
        meta.outbound.mac = service_mac;
    }

    // To a backup under an added header, which replaces the original one if `strip`.
    @name(".detour")
    action detour(path_t path, bit<1> strip) {
        proxy_choice_counter.count();
        meta.outbound.choice = Choice.DETOUR;
        meta.path = path;
        meta.outbound.strip = strip;
    }

    // To a backup by rewriting the destination.
    @name(".redirect")
    action redirect(@format(IPV6_ADDRESS) ipv6_address_t sid) {
        proxy_choice_counter.count();
        meta.outbound.choice = Choice.REDIRECT;
        meta.destination = sid;
    }

    @name(".bypass")
    action bypass() {
        proxy_choice_counter.count();
        meta.outbound.choice = Choice.BYPASS;
    }

    // A static proxy's bypass. A packet that has no next segment gets the static cache's header.
    @name(".bypass_to_cache")
    action bypass_to_cache(path_t path) {
        bypass();
        meta.path = path;
        meta.outbound.strip = 1;
    }

    @name(".service_down")
    action service_down() {
        proxy_choice_counter.count();
        meta.drop = DropReason.SERVICE_DOWN;
    }

    @name(".proxy_choice") @id(10)
    table proxy_choice {
        key = {
            meta.sid.proxy: exact @name("proxy");
            argument: ternary @name("argument");
            meta.flow_hash[25:20]: ternary @name("bucket");
            meta.outbound.usable: ternary @name("usable");
        }
        actions = { serve; detour; redirect; bypass; service_down; bypass_to_cache; }
        const default_action = service_down;
        counters = proxy_choice_counter;
        size = PROXY_CHOICE_TABLE_SIZE;
    }

    apply {
        proxy_choice.apply();
    }
}

#endif
