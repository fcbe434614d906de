// One CRC-32 of the outermost IP header. Ports count only when they follow that header directly,
// and they come first, since the last bits into a CRC do not reach all of its bits.

#ifndef SEGUE_FLOW_HASH_P4
#define SEGUE_FLOW_HASH_P4

#define PORTS hdr.transport.source_port, hdr.transport.destination_port
#define IPV6_FLOW hdr.ipv6.version, hdr.ipv6.flow_label, hdr.ipv6.source, hdr.ipv6.destination
#define IPV4_FLOW hdr.ipv4.protocol, hdr.ipv4.source, hdr.ipv4.destination

control FlowHash(in headers_t hdr, inout metadata_t meta) {
    HASHER(ipv6_and_ports)
    HASHER(ipv6)
    HASHER(ipv4_and_ports)
    HASHER(ipv4)

    apply {
        if (hdr.ipv6.isValid()) {
            if (hdr.ipv6.next_header == PROTOCOL_UDP || hdr.ipv6.next_header == PROTOCOL_TCP) {
                HASH(ipv6_and_ports, PORTS, IPV6_FLOW);
            } else {
                HASH(ipv6, IPV6_FLOW);
            }
        } else if (hdr.transport.isValid()) {
            HASH(ipv4_and_ports, PORTS, IPV4_FLOW);
        } else {
            HASH(ipv4, IPV4_FLOW);
        }
    }
}

#endif
