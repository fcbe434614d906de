// Tests that are made in several places. They are macros, because p4c compiles each call of a
// function to tables and metadata, which bmv2 pays for in every packet.

#ifndef SEGUE_CHECKS_P4
#define SEGUE_CHECKS_P4

#include "packet.p4"

// The leading bits of ff00::/8, fe80::/10, 0.0.0.0/8, 127.0.0.0/8, 169.254.0.0/16 and 224.0.0.0/3.
const bit<8> IPV6_MULTICAST = 0xff;
const bit<10> IPV6_LINK_LOCAL = 0x3fa;
const bit<8> IPV4_THIS_NETWORK = 0;
const bit<8> IPV4_LOOPBACK = 127;
const bit<16> IPV4_LINK_LOCAL = 0xa9fe;
const bit<3> IPV4_MULTICAST_OR_RESERVED = 7;

// ICMPv6 types (RFC 4443, 2.1; RFC 4861, 4). The type is read as the high byte of a source port.
const bit<8> ICMPV6_FIRST_INFORMATIONAL = 128;
const bit<8> ICMPV6_ROUTER_SOLICITATION = 133;
const bit<8> ICMPV6_REDIRECT = 137;

#define ON_LINK_IPV6(address) \
    (address[127:120] == IPV6_MULTICAST || address[127:118] == IPV6_LINK_LOCAL)

// RFC 4291, 2.5.2, 2.5.3 and 2.5.6. Segue does not route multicast.
#define UNROUTABLE_IPV6(address) (address <= 1 || ON_LINK_IPV6(address))

// RFC 1812, 5.3.7; RFC 3927, 7.
#define UNROUTABLE_IPV4(address) (address[31:24] == IPV4_THIS_NETWORK \
    || address[31:16] == IPV4_LINK_LOCAL || address[31:29] == IPV4_MULTICAST_OR_RESERVED)

// Whether a header starts a well-formed packet that fits in `room` bytes.
#define VALID_IPV6(ip, room) (room >= 40 && ip.version == 6 && ip.payload_length <= room - 40)

#define VALID_IPV4(ip, room) (ip.version == 4 && ip.header_words >= 5 \
    && ip.total_length >= (bit<16>) ip.header_words << 2 && ip.total_length <= room)

#define BFD_PORTS(udp) (udp.destination_port == UDP_PORT_SBFD \
    || udp.source_port == UDP_PORT_SBFD || udp.destination_port == UDP_PORT_BFD_ECHO)

#define HAS_OAM_TAG(hdr, meta) \
    (hdr.srh.isValid() && hdr.srh.tag == OAM_TAG && meta.chain.upper == PROTOCOL_IPV6)

#define NEIGHBOUR_DISCOVERY(icmp) (icmp.source_port[15:8] >= ICMPV6_ROUTER_SOLICITATION \
    && icmp.source_port[15:8] <= ICMPV6_REDIRECT)

// Whether a punt answers one of the controller's probes.
#define IS_ANSWER(reason) (reason == PuntReason.BFD || reason == PuntReason.LINK_PROBE \
    || reason == PuntReason.SERVICE_PROBE)

#endif
