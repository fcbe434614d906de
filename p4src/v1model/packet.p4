// What the v1model program knows about a packet: its headers in wire order, and its metadata.

#ifndef SEGUE_PACKET_P4
#define SEGUE_PACKET_P4

#include "../shared/headers.p4"
#include "../shared/sizes.p4"
#include "../shared/state.p4"

// How the shared tables count and age their entries.
#define ENTRY_COUNTER direct_counter(CounterType.packets)
#define SMALL_KEY
#define IDLE_TIMEOUT_PROPERTY support_timeout = true;

const port_t CPU_PORT = 510;

// bmv2 aborts when a packet grows by over 512 bytes. This leaves room for a packet-in header.
const bit<16> MAX_GROWTH = 480;
// Keeps every length, growth included, within 16 bits.
const bit<32> MAX_FRAME_BYTES = 65000;
// Enough for a list whose every segment is on this node.
const bit<8> MAX_PASSES = 20;

// Extension headers that are carried unread, before and after the active SRH.
const int MAX_HEADERS_BEFORE = 3;
const int MAX_HEADERS_AFTER = 2;
// The Hdr Ext Len of the longest of them: 264 bytes, an SRH of 16 segments.
const bit<8> MAX_EXTENSION_LENGTH = 32;
// TLVs are counted in words of 8 bytes. A dynamic proxy can cache the first 8.
const int CACHED_TLV_WORDS = 8;
const bit<8> MAX_TLV_WORDS = 40;

// A Segment List as one number, in wire order: List[0] is the most significant entry in use.
typedef bit<2048> segments_t;
// Labels as one number, 32 bits to each: the top label is the most significant one in use.
typedef bit<512> labels_t;

header extension_t {
    bit<8> next_header;
    bit<8> length;
    bit<48> head;
    varbit<2048> rest;
}

header long_tlvs_t { varbit<2048> bytes; }
header ipv4_options_t { varbit<320> bytes; }

// A run of any length is pushed as the blocks that its length has in binary.
header block32_t { bit<32> bytes; }
header block64_t { bit<64> bytes; }
header block128_t { bit<128> bytes; }
header block256_t { bit<256> bytes; }
header block512_t { bit<512> bytes; }
header block1024_t { bit<1024> bytes; }
header block2048_t { bit<2048> bytes; }

// Headers that this pass adds. The parser never fills them.
struct pushed_t {
    block512_t labels16;
    block256_t labels8;
    block128_t labels4;
    block64_t labels2;
    block32_t labels1;
    ipv6_t ipv6;
    srh_t srh;
    segment_t service_sid;
    block2048_t segments16;
    block1024_t segments8;
    block512_t segments4;
    block256_t segments2;
    block128_t segments1;
    block512_t tlvs8;
    block256_t tlvs4;
    block128_t tlvs2;
    block64_t tlvs1;
}

struct headers_t {
    packet_in_t packet_in;
    packet_out_t packet_out;
    ethernet_t ethernet;
    vlan_t vlan;
    pushed_t pushed;
    // A whole frame that has become a payload.
    ethernet_t carried_ethernet;
    vlan_t carried_vlan;
    link_probe_t link_probe;
    mpls_t mpls;
    mpls_t next_mpls;
    ipv6_t ipv6;
    extension_t[MAX_HEADERS_BEFORE] before;
    // An SRH with no segment left that another routing header follows.
    extension_t spent_srh;
    srh_t srh;
    segment_t[MAX_SEGMENTS] segments;
    block64_t[CACHED_TLV_WORDS] tlvs;
    long_tlvs_t long_tlvs;
    extension_t[MAX_HEADERS_AFTER] after;
    ethernet_t inner_ethernet;
    ipv6_t inner_ipv6;
    // The only IPv4 header, whether it is outermost or carried.
    ipv4_t ipv4;
    ipv4_options_t ipv4_options;
    // Follows the innermost IP header that was parsed.
    transport_t transport;
    bfd_t bfd;
}

// What the parser found between the outermost IP header or label and its payload.
struct chain_t {
    // The payload's protocol, and its offset from the start of the packet.
    bit<8> upper;
    bit<16> end;
    // The active SRH, even one that could not be parsed: its offset and its Segments Left.
    bit<16> srh_offset;
    bit<8> segments_left;
    // Why the parser stopped early. A transit node ignores it.
    DropReason problem;
    bit<16> pointer;
    bit<512> tlvs;
}

// The IPv6 header and SRH to push.
struct tunnel_t {
    ipv6_address_t source;
    ipv6_address_t destination;
    bit<8> traffic_class;
    bit<20> flow_label;
    bit<8> hop_limit;
    bit<8> segments_left;
    bit<8> flags;
    bit<16> tag;
    bit<8> count;
    segments_t segments;
    bit<8> tlv_words;
    bit<512> tlvs;
}

// Fields that survive a recirculation, and those that survive a resubmission.
const bit<8> NEXT_PASS = 1;
const bit<8> PUNT_PASS = 2;

// bmv2 clears each of these for every packet, and with them each variable of every control and each
// temporary that p4c adds, such as one for a `?:`. So few are declared, and `?:` is rare.
struct metadata_t {
    @field_list(NEXT_PASS) bit<8> passes;
    @field_list(NEXT_PASS, PUNT_PASS) bit<16> ingress_port;
    @field_list(NEXT_PASS, PUNT_PASS) vrf_t vrf;
    // The frame's length as it entered this pass, and the most that it may grow to.
    @field_list(NEXT_PASS, PUNT_PASS) bit<16> frame_length;
    @field_list(NEXT_PASS) bit<16> frame_limit;
    @field_list(NEXT_PASS) bit<1> originated;
    @field_list(NEXT_PASS) bit<1> resumed;
    // This node has already taken its hop off the outermost header, or need take none.
    @field_list(NEXT_PASS) bit<1> hop_spent;
    // The path segment, and the flags of its SRH, outlive the header that brought them.
    @field_list(NEXT_PASS) ipv6_address_t path_segment;
    @field_list(NEXT_PASS) bit<8> path_flags;
    // The backup SID that the last pass unwrapped this packet for.
    @field_list(NEXT_PASS) ipv6_address_t unwrapped_for;

    @field_list(PUNT_PASS) bit<1> has_packet_out;
    @field_list(PUNT_PASS) DropReason drop;
    @field_list(PUNT_PASS) PuntReason punt;
    @field_list(PUNT_PASS) bit<16> offset;
    @field_list(PUNT_PASS) bit<16> value;
    @field_list(PUNT_PASS) ipv6_address_t address;

    Stage next;
    Stage after_decapsulation;
    chain_t chain;
    arrival_t arrival;
    bit<1> denied;
    bit<1> to_node;
    ipv6_address_t sid_address;
    sid_t sid;
    // The relay has an argument for this source.
    bit<1> mapped;
    bit<1> is_oam;
    outbound_t outbound;
    inbound_t inbound;
    tunnel_t tunnel;

    bit<12> vlan;
    bit<16> ether_type;
    // The packet as it stands now: its protocol number, and its length without Ethernet.
    bit<8> kind;
    bit<16> length;
    // The length of the packet at `offset`, which an ICMP error would be about; 0 for a frame.
    bit<16> subject_length;
    // The destination differs from the one that this pass looked up in `my_sid`.
    bit<1> readdressed;
    bit<1> ipv4_changed;
    // A popped label's TTL, which caps that of the packet under it.
    bit<1> popped;
    bit<8> popped_ttl;
    bit<32> flow_hash;

    policy_t policy;
    // An invalid policy leaves this packet to ordinary routing.
    bit<1> may_route;
    path_t path;
    bit<128> high_buckets;
    bit<128> low_buckets;
    bit<4> list;
    bit<1> reduced;
    ipv6_address_t service_sid;
    // The SRH goes into the packet's own IPv6 header: an S-BFD reply.
    bit<1> transport_mode;

    // End.T has replaced `vrf` with its own table, which is not the sender's.
    bit<1> foreign_vrf;
    vrf_t route_vrf;
    ipv6_address_t destination;
    group_t group;
    spread_t spread;
    port_t port;
    attachment_t attachment;
    bit<16> mtu;
}

#endif
