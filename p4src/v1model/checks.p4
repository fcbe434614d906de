// Tests on addresses and headers that several controls share.

#ifndef SEGUE_CHECKS_P4
#define SEGUE_CHECKS_P4

#include "packet.p4"

// Multicast or link-local.
bool on_link_ipv6(in ipv6_address_t address) {
    return address[127:120] == 0xff || address[127:118] == 0x3fa;
}

// RFC 4291, 2.5.2, 2.5.3 and 2.5.6. Segue does not route multicast.
bool unroutable_ipv6(in ipv6_address_t address) {
    return address <= 1 || address[127:120] == 0xff || address[127:118] == 0x3fa;
}

// "This network", link-local, multicast and above (RFC 1812, 5.3.7; RFC 3927, 7).
bool unroutable_ipv4(in ipv4_address_t address) {
    return address[31:24] == 0 || address[31:16] == 0xa9fe || address[31:29] == 7;
}

bool loopback_ipv4(in ipv4_address_t address) {
    return address[31:24] == 127;
}

// Whether a header starts a sound packet that fits in `room` bytes.
bool sound_ipv6(in bit<4> version, in bit<16> payload_length, in bit<16> room) {
    return room >= 40 && version == 6 && payload_length <= room - 40;
}

bool sound_ipv4(in bit<4> version, in bit<4> header_words, in bit<16> total_length,
                in bit<16> room) {
    return version == 4 && header_words >= 5 && total_length >= (bit<16>) header_words << 2
        && total_length <= room;
}

bool bfd_ports(in bit<16> source, in bit<16> destination) {
    return destination == UDP_PORT_SBFD || source == UDP_PORT_SBFD
        || destination == UDP_PORT_BFD_ECHO;
}

// ICMPv6's type and code are read as a source port.
bool icmpv6_error(in bit<16> type_and_code) {
    return type_and_code[15:8] < 128;
}

bool neighbour_discovery(in bit<16> type_and_code) {
    return type_and_code[15:8] >= 133 && type_and_code[15:8] <= 137;
}

#endif
