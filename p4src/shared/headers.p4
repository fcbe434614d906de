// Wire formats.

#ifndef SEGUE_HEADERS_P4
#define SEGUE_HEADERS_P4

#include "types.p4"

// Precedes a punted frame, which is as it entered its last pass through the pipeline.
@controller_header("packet_in")
header packet_in_t {
    PuntReason reason;
    // Why the packet was dropped, when the punt asks for an ICMP error.
    DropReason cause;
    bit<16> port;
    bit<16> vrf;
    // Where in the frame the IP header or label stack that the punt concerns starts.
    bit<16> offset;
    // TOO_BIG: the MTU. PARAMETER_PROBLEM: the pointer. SBFD_REQUEST: the SRH's flags.
    bit<16> value;
    // RELAY_MESSAGE: the upstream source. SBFD_REQUEST: the path segment.
    @format(IPV6_ADDRESS) ipv6_address_t address;
}

@noWarn("unused") const bit<16> PACKET_IN_BYTES = 26;

@controller_header("packet_out")
header packet_out_t {
    Injection mode;
    bit<16> port;
    bit<16> vrf;
}

@noWarn("unused") const bit<16> PACKET_OUT_BYTES = 5;

header ethernet_t {
    mac_t destination;
    mac_t source;
    bit<16> ether_type;
}

header vlan_t {
    bit<4> priority;
    bit<12> id;
    bit<16> ether_type;
}

// The first byte of a link probe, which is 0 on the way out. The switch that returns it sets the
// top bit, and bmv2 puts the low bits of its port's number in the rest.
header link_probe_t {
    bit<8> returned;
}

header mpls_t {
    label_t label;
    bit<3> traffic_class;
    bit<1> bottom;
    bit<8> ttl;
}

header ipv4_t {
    bit<4> version;
    bit<4> header_words;
    bit<8> traffic_class;
    bit<16> total_length;
    bit<16> identification;
    bit<2> flags;
    bit<1> more_fragments;
    bit<13> fragment_offset;
    bit<8> ttl;
    bit<8> protocol;
    bit<16> checksum;
    ipv4_address_t source;
    ipv4_address_t destination;
}

header ipv6_t {
    bit<4> version;
    bit<8> traffic_class;
    bit<20> flow_label;
    bit<16> payload_length;
    bit<8> next_header;
    bit<8> hop_limit;
    ipv6_address_t source;
    ipv6_address_t destination;
}

// RFC 8754, 2.
header srh_t {
    bit<8> next_header;
    bit<8> length;
    bit<8> routing_type;
    bit<8> segments_left;
    bit<8> last_entry;
    bit<8> flags;
    bit<16> tag;
}

header segment_t {
    ipv6_address_t sid;
}

// UDP's header. Its first half also serves for TCP's ports and ICMPv6's type and code.
header transport_t {
    bit<16> source_port;
    bit<16> destination_port;
    bit<16> length;
    bit<16> checksum;
}

// RFC 5880, 4.1.
header bfd_t {
    bit<3> version;
    bit<5> diagnostic;
    bit<2> session_state;
    bit<1> poll;
    bit<1> final;
    bit<1> independent;
    bit<1> authenticated;
    bit<1> demand;
    bit<1> multipoint;
    bit<8> multiplier;
    bit<8> length;
    bit<32> my_discriminator;
    bit<32> your_discriminator;
    bit<32> desired_min_tx;
    bit<32> required_min_rx;
    bit<32> required_min_echo_rx;
}

#endif
