// What is attached to each port: a router or host, an Ethernet circuit, or a service.

#ifndef SEGUE_TABLES_INGRESS_PORT_P4
#define SEGUE_TABLES_INGRESS_PORT_P4

control IngressPortTable(in port_t port, inout metadata_t meta) {
    @name(".ingress_port_counter") ENTRY_COUNTER ingress_port_counter;

    @name(".routed_port")
    action routed_port(bit<1> trusted, vrf_t vrf) {
        ingress_port_counter.count();
        meta.arrival.trusted = trusted;
        meta.vrf = vrf;
    }

    // H.Encaps.L2 (RFC 8986, 5.3).
    @name(".l2_port")
    action l2_port(policy_t policy, bit<1> reduced,
                   @format(IPV6_ADDRESS) ipv6_address_t service_sid) {
        ingress_port_counter.count();
        meta.arrival.carry = 1;
        meta.policy = policy;
        meta.reduced = reduced;
        meta.service_sid = service_sid;
    }

    // `mac`, `ipv4` and `ipv6` are the forwarder's own on this link, and its probes return to them.
    @name(".service_port")
    action service_port(attachment_t attachment, bit<1> bridged, bit<1> tagged,
                        @format(MAC_ADDRESS) mac_t mac, @format(MAC_ADDRESS) mac_t service_mac,
                        @format(IPV4_ADDRESS) ipv4_address_t ipv4,
                        @format(IPV6_ADDRESS) ipv6_address_t ipv6) {
        ingress_port_counter.count();
        meta.arrival.from_service = 1;
        meta.attachment = attachment;
        meta.arrival.carry = bridged;
        meta.arrival.untag = tagged;
        meta.arrival.own_mac = mac;
        meta.arrival.peer_mac = service_mac;
        meta.arrival.own_ipv4 = ipv4;
        meta.arrival.own_ipv6 = ipv6;
    }

    @name(".unknown_port")
    action unknown_port() {
        meta.drop = DropReason.UNKNOWN_PORT;
    }

    @name(".ingress_port") @id(1)
    table ingress_port {
        key = {
            port: exact @name("port");
            meta.vlan: ternary @name("vlan");
        }
        actions = { routed_port; l2_port; service_port; @defaultonly unknown_port; }
        const default_action = unknown_port;
        counters = ingress_port_counter;
        size = PORT_TABLE_SIZE;
    }

    apply {
        ingress_port.apply();
    }
}

#endif
