// Tests on addresses and headers that several controls share. They are macros because p4c gives
// each call of a function a table and a field of metadata, and bmv2 pays for both in every packet.

#ifndef SEGUE_CHECKS_P4
#define SEGUE_CHECKS_P4

#include "packet.p4"

// Multicast or link-local.
#define ON_LINK_IPV6(address) (address[127:120] == 0xff || address[127:118] == 0x3fa)

// RFC 4291, 2.5.2, 2.5.3 and 2.5.6. Segue does not route multicast.
#define UNROUTABLE_IPV6(address) (address <= 1 || ON_LINK_IPV6(address))

// "This network", link-local, multicast and above (RFC 1812, 5.3.7; RFC 3927, 7).
#define UNROUTABLE_IPV4(address) \
    (address[31:24] == 0 || address[31:16] == 0xa9fe || address[31:29] == 7)

#define LOOPBACK_IPV4(address) (address[31:24] == 127)

// Whether a header starts a sound packet that fits in `room` bytes.
#define SOUND_IPV6(ip, room) (room >= 40 && ip.version == 6 && ip.payload_length <= room - 40)

#define SOUND_IPV4(ip, room) (ip.version == 4 && ip.header_words >= 5 \
    && ip.total_length >= (bit<16>) ip.header_words << 2 && ip.total_length <= room)

#define BFD_PORTS(udp) (udp.destination_port == UDP_PORT_SBFD \
    || udp.source_port == UDP_PORT_SBFD || udp.destination_port == UDP_PORT_BFD_ECHO)

#define HAS_OAM_TAG(hdr, meta) \
    (hdr.srh.isValid() && hdr.srh.tag == OAM_TAG && meta.chain.upper == PROTOCOL_IPV6)

// ICMPv6's type and code are read as a source port.
#define ICMPV6_ERROR(icmp) (icmp.source_port[15:8] < 128)

#define NEIGHBOUR_DISCOVERY(icmp) (icmp.source_port[15:8] >= 133 && icmp.source_port[15:8] <= 137)

#endif
