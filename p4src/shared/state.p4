// What the shared tables tell the stages around them. Each architecture's metadata holds these.

#ifndef SEGUE_STATE_P4
#define SEGUE_STATE_P4

#include "types.p4"

// The stages in pipeline order. Each one names a later one, or leaves DONE with a drop or a punt.
enum bit<8> Stage {
    DONE = 0,
    PROXY_RETURN = 1,
    LABEL = 2,
    ENDPOINT = 3,
    RELAY = 4,
    PROXY = 5,
    LOCAL = 6,
    REFLECT = 7,
    DECAPSULATE = 8,
    STEER = 9,
    POLICY = 10,
    LIST = 11,
    ENCAPSULATE = 12,
    ROUTE = 13,
    GROUP = 14,
    SEND = 15,
    RECIRCULATE = 16
}

enum bit<4> Behavior {
    // The destination is not this node's.
    TRANSIT = 0,
    // End, End.X and End.T.
    END = 1,
    // The End.DT and End.DX families.
    DECAPSULATE = 2,
    BINDING = 3,
    RELAY = 4,
    NODE_ADDRESS = 6,
    GATEWAY_ADDRESS = 7,
    STATIC_PROXY = 8,
    DYNAMIC_PROXY = 9,
    MASQUERADING_PROXY = 10
}

// The entry of `ingress_port` that the frame matched.
struct arrival_t {
    bit<1> trusted;
    // The whole frame is the payload, less the service's own VLAN tag if `untag`.
    bit<1> carry;
    bit<1> untag;
    bit<1> from_service;
    mac_t own_mac;
    mac_t peer_mac;
    ipv4_address_t own_ipv4;
    ipv6_address_t own_ipv6;
}

// The entry of `my_sid` that the packet matched.
struct sid_t {
    Behavior behavior;
    // Where the packet goes when it has a next segment.
    Stage onward;
    vrf_t vrf;
    bit<1> psp;
    bit<1> usp;
    // The payloads that the SID decapsulates once no segment is left.
    bit<1> takes_ipv4;
    bit<1> takes_ipv6;
    bit<1> takes_ethernet;
    bit<8> block_bits;
    bit<8> csid_bits;
    ipv6_address_t relay_sid;
    proxy_t proxy;
    service_t service;
    bit<8> inner;
    bit<1> backup;
    bit<1> unwrap;
    bit<1> caching;
}

enum bit<3> Choice {
    NONE = 0,
    SERVE = 1,
    DETOUR = 2,
    REDIRECT = 3,
    BYPASS = 4
}

// A packet on its way to a service: its `service_state` word, and the result of `proxy_choice`.
struct outbound_t {
    bit<32> usable;
    Choice choice;
    bit<1> strip;
    bit<12> vlan;
    mac_t mac;
}

// The entry of `proxy_return` that a service's packet matched.
struct inbound_t {
    bit<8> inner;
    bit<1> masqueraded;
    bit<1> nat;
    bit<1> from_cache;
}

// A group of `count` equal-cost ports.
struct spread_t {
    bit<4> count;
    bit<32> seed;
    port_t port0;
    port_t port1;
    port_t port2;
    port_t port3;
    port_t port4;
    port_t port5;
    port_t port6;
    port_t port7;
}

#endif
