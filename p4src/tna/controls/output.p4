// From a route to a framed packet on a port.

#ifndef SEGUE_OUTPUT_P4
#define SEGUE_OUTPUT_P4

#include "../../shared/tables/egress_port.p4"
#include "../../shared/tables/next_hops.p4"

#define EIGHT(X) X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7)
#define PORT_ACTION(i) action port##i() { meta.port = meta.spread.port##i; }
#define PORT_NAME(i) port##i;
// The share of the 256 values that falls to port `i` of `count`.
#define SHARE(count, i) (count, (256 * i / count) .. (256 * (i + 1) / count - 1)): port##i();
#define SHARES2(count) SHARE(count, 0) SHARE(count, 1)
#define SHARES4(count) SHARES2(count) SHARE(count, 2) SHARE(count, 3)
#define SHARES6(count) SHARES4(count) SHARE(count, 4) SHARE(count, 5)

// The chip cannot multiply, so the seed is added to the hash.
control Groups(inout metadata_t meta) {
    bit<8> mixed = 0;

    EIGHT(PORT_ACTION)

    @hidden
    table pick_port {
        key = { meta.spread.count: exact; mixed: range; }
        actions = { EIGHT(PORT_NAME) NoAction; }
        const default_action = NoAction;
        const entries = {
            SHARE(1, 0)
            SHARES2(2)
            SHARES2(3) SHARE(3, 2)
            SHARES4(4)
            SHARES4(5) SHARE(5, 4)
            SHARES6(6)
            SHARES6(7) SHARE(7, 6)
            SHARES6(8) SHARE(8, 6) SHARE(8, 7)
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
            (_, 0, _, _, _, _): unreachable();
            // A tunnel-mode request goes up with its tunnel, which holds the path segment.
            (_, _, Strip.OUTER, false, true, UDP_PORT_SBFD): punt(PuntReason.SBFD_REQUEST);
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
            (true, LAST_HOP, _, _, _, _): expire();
            (true, _, _, _, _, _): outer_ipv6();
            (_, _, true, LAST_HOP, _, _): expire();
            (_, _, true, _, 0xff00 &&& 0xff00, _): ipv4(0x101);
            (_, _, true, _, 0xfeff, _): ipv4(0x101);
            (_, _, true, _, _, _): ipv4(0x100);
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
        hdr.vlan = { 0, meta.outbound.vlan, ether_type };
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
            (PROTOCOL_IPV4, _, 0): untagged(ETHERTYPE_IPV4);
            (PROTOCOL_IPV4, _, _): tagged(ETHERTYPE_IPV4);
            (_, Stage.RECIRCULATE, _): untagged(ETHERTYPE_IPV6);
            (_, _, 0): untagged(ETHERTYPE_IPV6);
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
