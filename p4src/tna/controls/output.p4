// From a route to a framed packet on a port.

#ifndef SEGUE_OUTPUT_P4
#define SEGUE_OUTPUT_P4

#include "../../shared/tables/egress_port.p4"
#include "../../shared/tables/next_hops.p4"

// IPv4 checksums that carry when 0x100 is added, and the one that would become 0xffff, which
// RFC 1624 writes as 0.
#define CHECKSUM_CARRIES 0xff00 &&& 0xff00
const bit<16> CHECKSUM_BECOMES_ONES = 0xfeff;

// The chip cannot multiply, so the seed is added to the hash.
control Groups(inout metadata_t meta) {
    bit<8> mixed = 0;

    action port0() { meta.port = meta.spread.port0; }
    action port1() { meta.port = meta.spread.port1; }
    action port2() { meta.port = meta.spread.port2; }
    action port3() { meta.port = meta.spread.port3; }
    action port4() { meta.port = meta.spread.port4; }
    action port5() { meta.port = meta.spread.port5; }
    action port6() { meta.port = meta.spread.port6; }
    action port7() { meta.port = meta.spread.port7; }

    // Each of `count` ports has an equal share of the 256 values.
    @hidden
    table pick_port {
        key = { meta.spread.count: exact; mixed: range; }
        actions = { port0; port1; port2; port3; port4; port5; port6; port7; NoAction; }
        const default_action = NoAction;
        const entries = {
            (1, 0 .. 255): port0();

            (2, 0 .. 127): port0();
            (2, 128 .. 255): port1();

            (3, 0 .. 84): port0();
            (3, 85 .. 169): port1();
            (3, 170 .. 255): port2();

            (4, 0 .. 63): port0();
            (4, 64 .. 127): port1();
            (4, 128 .. 191): port2();
            (4, 192 .. 255): port3();

            (5, 0 .. 50): port0();
            (5, 51 .. 101): port1();
            (5, 102 .. 152): port2();
            (5, 153 .. 203): port3();
            (5, 204 .. 255): port4();

            (6, 0 .. 41): port0();
            (6, 42 .. 84): port1();
            (6, 85 .. 127): port2();
            (6, 128 .. 169): port3();
            (6, 170 .. 212): port4();
            (6, 213 .. 255): port5();

            (7, 0 .. 35): port0();
            (7, 36 .. 72): port1();
            (7, 73 .. 108): port2();
            (7, 109 .. 145): port3();
            (7, 146 .. 181): port4();
            (7, 182 .. 218): port5();
            (7, 219 .. 255): port6();

            (8, 0 .. 31): port0();
            (8, 32 .. 63): port1();
            (8, 64 .. 95): port2();
            (8, 96 .. 127): port3();
            (8, 128 .. 159): port4();
            (8, 160 .. 191): port5();
            (8, 192 .. 223): port6();
            (8, 224 .. 255): port7();
        }
    }

    apply {
        NextHopsTable.apply(meta);
        mixed = meta.flow_hash[15:8] + meta.spread.seed[15:8];
        pick_port.apply();
    }
}

// What a route to this node leads to. Most of it needs another pass.
control ToSelf(in headers_t hdr, inout metadata_t meta) {
    action punt(PuntReason reason) {
        meta.punt = reason;
    }

    action unreachable() {
        meta.drop = DropReason.NO_ROUTE;
    }

    @hidden
    table to_self {
        key = {
            meta.kind: ternary;
            meta.readdressed: ternary;
            meta.strip: ternary;
            hdr.pushed.ipv6.isValid(): ternary;
            hdr.transport.isValid(): ternary;
            hdr.transport.destination_port: ternary;
        }
        actions = { punt; unreachable; NoAction; }
        const default_action = NoAction;
        const entries = {
            (PROTOCOL_IPV4, _, _, _, _, _): punt(PuntReason.LOCAL);
            (_, NOT_READDRESSED, _, _, _, _): unreachable();
            // A tunnel-mode request goes up with its tunnel, which holds the path segment.
            (_, _, Strip.OUTER, NOTHING_PUSHED, WITH_PORTS, UDP_PORT_SBFD):
                punt(PuntReason.SBFD_REQUEST);
        }
    }

    apply {
        to_self.apply();
    }
}

// Takes one off the hop limit or TTL of the outermost header that came with the packet.
control SpendHop(inout headers_t hdr, inout metadata_t meta) {
    action expire() {
        meta.expired = 1;
    }

    action outer_ipv6() {
        hdr.ipv6.hop_limit = hdr.ipv6.hop_limit - 1;
    }

    action inner_ipv6() {
        hdr.inner_ipv6.hop_limit = hdr.inner_ipv6.hop_limit - 1;
    }

    // RFC 1624: the checksum rises by 0x100, with an end-around carry.
    action ipv4(bit<16> rise) {
        hdr.ipv4.ttl = hdr.ipv4.ttl - 1;
        hdr.ipv4.checksum = hdr.ipv4.checksum + rise;
    }

    @hidden
    table hop {
        key = {
            hdr.ipv6.isValid(): ternary;
            hdr.ipv6.hop_limit: ternary;
            hdr.ipv4.isValid(): ternary;
            hdr.ipv4.ttl: ternary;
            hdr.ipv4.checksum: ternary;
            hdr.inner_ipv6.hop_limit: ternary;
        }
        actions = { expire; outer_ipv6; inner_ipv6; ipv4; }
        const default_action = inner_ipv6;
        const entries = {
            (WITH_IPV6, LAST_HOP, _, _, _, _): expire();
            (WITH_IPV6, _, _, _, _, _): outer_ipv6();
            (_, _, WITH_IPV4, LAST_HOP, _, _): expire();
            (_, _, WITH_IPV4, _, CHECKSUM_CARRIES, _): ipv4(0x101);
            (_, _, WITH_IPV4, _, CHECKSUM_BECOMES_ONES, _): ipv4(0x101);
            (_, _, WITH_IPV4, _, _, _): ipv4(0x100);
            (_, _, _, _, _, LAST_HOP): expire();
        }
    }

    apply {
        hop.apply();
        meta.hop_spent = 1;
    }
}

control Framing(inout headers_t hdr, in metadata_t meta) {
    action untagged(bit<16> ether_type) {
        hdr.vlan.setInvalid();
        hdr.ethernet.ether_type = ether_type;
    }

    action tagged(bit<16> ether_type) {
        hdr.vlan = { priority = 0, id = meta.outbound.vlan, ether_type = ether_type };
        hdr.ethernet.ether_type = ETHERTYPE_VLAN;
    }

    @hidden
    table framing {
        key = { meta.kind: ternary; meta.next: ternary; meta.outbound.vlan: ternary; }
        actions = { untagged; tagged; NoAction; }
        const default_action = NoAction;
        const entries = {
            (_, Stage.DONE, _): NoAction();
            (PROTOCOL_NONE, _, _): NoAction();
            (PROTOCOL_IPV4, _, NO_VLAN): untagged(ETHERTYPE_IPV4);
            (PROTOCOL_IPV4, _, _): tagged(ETHERTYPE_IPV4);
            (_, Stage.RECIRCULATE, _): untagged(ETHERTYPE_IPV6);
            (_, _, NO_VLAN): untagged(ETHERTYPE_IPV6);
            (_, _, _): tagged(ETHERTYPE_IPV6);
        }
    }

    apply {
        framing.apply();
    }
}

control Output(inout headers_t hdr, inout metadata_t meta) {
    action measure() {
        meta.excess = meta.length |-| meta.mtu;
        // The sender must leave room for whatever this node adds.
        meta.value = meta.mtu |-| meta.added;
    }

    apply {
        EgressPortTable.apply(hdr, meta);
        measure();
        meta.next = Stage.SEND;
        if (meta.outbound.choice == Choice.SERVE) {
            hdr.ethernet.destination = meta.outbound.mac;
        }
    }
}

#endif
