// The names that the switch and its controller agree on: identifiers, and the reasons to drop or
// punt. The Java bindings are generated from these through P4Info.
// Tables carry an @id, since two compilers would derive different ones.

#ifndef SEGUE_TYPES_P4
#define SEGUE_TYPES_P4

typedef bit<48> mac_t;
typedef bit<32> ipv4_address_t;
typedef bit<128> ipv6_address_t;
typedef bit<20> label_t;

// A port has one peer, so it also names a next hop. 0 means none.
typedef bit<9> port_t;
// 0 is the global table, the only one that holds SIDs.
typedef bit<12> vrf_t;
// A set of equal-cost ports. 0 means none.
typedef bit<16> group_t;
typedef bit<24> policy_t;
// A candidate path, or any other set of segment lists: a detour, a static cache, a reply path.
typedef bit<24> path_t;
typedef bit<16> proxy_t;
typedef bit<16> service_t;
// Where one instance of a service returns its packets. It also indexes the dynamic cache.
typedef bit<10> attachment_t;

const bit<16> ETHERTYPE_IPV4 = 0x0800;
const bit<16> ETHERTYPE_ARP = 0x0806;
const bit<16> ETHERTYPE_VLAN = 0x8100;
const bit<16> ETHERTYPE_IPV6 = 0x86dd;
@noWarn("unused") const bit<16> ETHERTYPE_MPLS = 0x8847;
// IEEE 802's first local experimental type.
const bit<16> ETHERTYPE_LINK_PROBE = 0x88b5;

const bit<8> PROTOCOL_HOP_BY_HOP = 0;
const bit<8> PROTOCOL_IPV4 = 4;
const bit<8> PROTOCOL_TCP = 6;
const bit<8> PROTOCOL_UDP = 17;
const bit<8> PROTOCOL_IPV6 = 41;
const bit<8> PROTOCOL_ROUTING = 43;
const bit<8> PROTOCOL_FRAGMENT = 44;
const bit<8> PROTOCOL_ICMPV6 = 58;
const bit<8> PROTOCOL_NONE = 59;
const bit<8> PROTOCOL_DESTINATION_OPTIONS = 60;
@noWarn("unused") const bit<8> PROTOCOL_MPLS = 137;
@noWarn("unused") const bit<8> PROTOCOL_ETHERNET = 143;

const bit<8> ROUTING_TYPE_SRH = 4;
const bit<16> UDP_PORT_BFD_ECHO = 3785;
const bit<16> UDP_PORT_SBFD = 7784;
const bit<16> FIRST_TRACEROUTE_PORT = 33434;
const bit<16> LAST_TRACEROUTE_PORT = 33534;

// The SRH tag that a binding SID gives a tunnel with OAM inside, which no proxy could see.
const bit<16> OAM_TAG = 7784;

// Indexes the `drops` counter. docs/pipeline.md says when each applies.
enum bit<8> DropReason {
    NONE = 0,
    MALFORMED = 1,
    UNKNOWN_PORT = 2,
    UNKNOWN_ETHERTYPE = 3,
    DOMAIN_EDGE = 4,
    BAD_ADDRESS = 5,
    HOP_LIMIT = 6,
    NO_ROUTE = 7,
    TOO_BIG = 8,
    BAD_SRH = 9,
    ROUTING_TYPE = 10,
    UNKNOWN_OPTION = 11,
    DISCARD_OPTION = 12,
    HEADER_TOO_BIG = 13,
    TOO_MANY_HEADERS = 14,
    UPPER_LAYER = 15,
    FRAGMENT = 16,
    NO_PAYLOAD = 17,
    UNKNOWN_LABEL = 18,
    POLICY_INVALID = 19,
    BAD_ENTRY = 20,
    TOO_DEEP = 21,
    UNKNOWN_ARGUMENT = 22,
    SERVICE_DOWN = 23,
    WRONG_PAYLOAD = 24,
    NO_CACHE = 25,
    UNCACHEABLE = 26,
    BAD_BFD = 27,
    UNKNOWN_DISCRIMINATOR = 28,
    PUNT_BUDGET = 29,
    OTHER_VRF = 30
}

// Indexes the `punts` counter and `punt_meter`, so that a flood of one kind starves no other.
enum bit<8> PuntReason {
    NONE = 0,
    BFD = 1,
    SBFD_REQUEST = 2,
    LINK_PROBE = 3,
    SERVICE_PROBE = 4,
    NEIGHBOUR = 5,
    LOCAL = 6,
    TUNNEL_ERROR = 7,
    RELAY_SOURCE = 8,
    RELAY_MESSAGE = 9,
    TIME_EXCEEDED = 10,
    TOO_BIG = 11,
    UNREACHABLE = 12,
    PARAMETER_PROBLEM = 13
}

// Indexes the `fallbacks` counter: packets that were forwarded without part of their treatment.
enum bit<8> Fallback {
    RELAY_UNMAPPED = 0,
    REPLY_ROUTED = 1,
    POLICY_ROUTED = 2
}

// What the switch does with a packet-out.
enum bit<8> Injection {
    // Send the frame out of `port` as it is.
    EMIT = 0,
    // Forward the packet in `vrf` as one that this node made.
    ORIGINATE = 1,
    // Go on with a punted packet, as if it had come in on `port` in `vrf`.
    RESUME = 2,
    // The controller is alive: the relay may punt unmapped sources again.
    TICK = 3
}

#endif
