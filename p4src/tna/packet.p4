// What the Tofino program knows about a packet: its headers in wire order, and its metadata.

#ifndef SEGUE_PACKET_P4
#define SEGUE_PACKET_P4

#define SEGUE_TOFINO

#include "../shared/headers.p4"
#include "../shared/sizes.p4"
#include "../shared/state.p4"

// Precedes a recirculated frame.
header pass_t {
    bit<8> passes;
    bit<4> unused;
    bit<1> originated;
    bit<1> resumed;
    bit<1> hop_spent;
    // A proxy has decremented Segments Left, and sent the packet to the pipe that holds its cache.
    bit<1> handed_over;
    bit<16> port;
    bit<16> vrf;
}

// Headers that this pass adds. Four segments fill most of what one action can carry.
struct pushed_t {
    ipv6_t ipv6;
    srh_t srh;
    segment_t segment0;
    segment_t segment1;
    segment_t segment2;
    segment_t segment3;
}

struct headers_t {
    packet_in_t packet_in;
    packet_out_t packet_out;
    pass_t pass;
    ethernet_t ethernet;
    vlan_t vlan;
    pushed_t pushed;
    link_probe_t link_probe;
    ipv6_t ipv6;
    srh_t srh;
    segment_t segment0;
    segment_t segment1;
    segment_t segment2;
    segment_t segment3;
    segment_t segment4;
    segment_t segment5;
    // Stays in its place when the outer header goes.
    ipv6_t inner_ipv6;
    // The only IPv4 header, whether it is outermost or carried.
    ipv4_t ipv4;
    // Follows the innermost IP header that was parsed.
    transport_t transport;
}

// What follows the outermost IPv6 header.
enum bit<3> Chain {
    NO_SRH = 0,
    SOUND_SRH = 1,
    SRH_WITH_TLVS = 2,
    BAD_SRH = 3,
    LONG_SRH = 4,
    OTHER_HEADERS = 5
}

// What comes off the packet. That is done late, so that the cache can still read it.
enum bit<2> Strip { NOTHING = 0, SRH = 1, OUTER = 2 }

enum bit<2> CacheUse { NONE = 0, READ = 1, WRITE = 2 }

// How a pass ends. The architecture's shell carries it out.
enum bit<2> Verdict { DROP = 0, SEND = 1, RECIRCULATE = 2, RESUBMIT = 3 }

struct tunnel_t {
    // The relay's, when `mapped`.
    ipv6_address_t source;
    bit<8> count;
    // Only a steered packet has one, and a service SID of 0 is none.
    bit<1> no_service_sid;
}

struct metadata_t {
    // The pipe of this pass, and a clock that ticks every 2^32 ns.
    bit<2> pipe;
    bit<16> epoch;

    // What a punt reports.
    PuntReason punt;
    DropReason drop;
    bit<16> ingress_port;
    vrf_t vrf;
    // The same, as a whole container for the resubmission.
    bit<16> punt_vrf;
    bit<16> offset;
    bit<16> value;
    ipv6_address_t address;

    bit<8> passes;
    bit<1> originated;
    bit<1> resumed;
    // This node has already taken its hop off the outermost header, or need take none.
    bit<1> hop_spent;
    bit<1> handed_over;
    bit<1> hands_over;
    bit<1> expired;

    bit<1> fell_back;
    Fallback fallback;

    Stage next;
    Verdict verdict;
    bit<12> vlan;
    bit<1> bad_checksum;
    // The packet as it stands now: its protocol number, and its length without Ethernet.
    bit<8> kind;
    bit<16> length;
    bit<32> flow_hash;

    Chain chain;
    bit<8> upper;
    bit<8> segments_left;
    bit<16> srh_bytes;
    // List[Segments Left], which a reduced SRH may lack, and whether it is the destination.
    ipv6_address_t current;
    bit<1> has_current;
    bit<1> at_current;
    // The parser leaves List[Segments Left - 1] here. Later it is the address to steer or route.
    ipv6_address_t destination;
    bit<1> readdressed;

    arrival_t arrival;
    bit<1> for_forwarder;
    bit<1> denied;
    bit<1> to_node;
    sid_t sid;
    // The destination is a relay SID with argument 0.
    bit<1> at_relay_sid;
    bit<1> mapped;
    // The controller is to be asked for an argument.
    bit<1> asks;
    // The proxy's service takes this payload, and it is no probe.
    bit<1> wanted;
    bit<1> is_oam;
    outbound_t outbound;
    inbound_t inbound;
    attachment_t attachment;
    CacheUse cache;
    Strip strip;

    policy_t policy;
    bit<1> may_route;
    path_t path;
    bit<128> high_buckets;
    bit<128> low_buckets;
    bit<4> list;
    bit<1> reduced;
    ipv6_address_t service_sid;
    tunnel_t tunnel;
    // The bytes that this pass has pushed.
    bit<16> added;

    vrf_t route_vrf;
    group_t group;
    spread_t spread;
    port_t port;
    bit<16> mtu;
    bit<16> excess;
}

// A gateway compares 32 bits at a time.
control MarkIfEqual(in ipv6_address_t a, in ipv6_address_t b, inout bit<1> mark) {
    apply {
        if (a[31:0] == b[31:0]) {
            if (a[63:32] == b[63:32]) {
                if (a[95:64] == b[95:64]) {
                    if (a[127:96] == b[127:96]) {
                        mark = 1;
                    }
                }
            }
        }
    }
}

#endif
