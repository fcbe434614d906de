// Decides what a frame is, from where it came in.

#ifndef SEGUE_ADMISSION_P4
#define SEGUE_ADMISSION_P4

#include "../../shared/tables/ingress_port.p4"

// Everything that can be known before any table has been looked up.
control Measure(in headers_t hdr, inout metadata_t meta) {
    action without_srh(Chain chain) {
        meta.chain = chain;
        meta.upper = hdr.ipv6.next_header;
    }

    action with_srh(Chain chain, bit<1> has_current, bit<16> bytes) {
        meta.chain = chain;
        meta.has_current = has_current;
        meta.srh_bytes = bytes;
        meta.upper = hdr.srh.next_header;
        meta.segments_left = hdr.srh.segments_left;
    }

    @hidden
    table srh_shape {
        key = {
            hdr.srh.isValid(): ternary;
            hdr.srh.last_entry: ternary;
            hdr.srh.segments_left: range;
            hdr.srh.length: range;
            hdr.ipv6.next_header: ternary;
        }
        actions = { without_srh; with_srh; }
        const default_action = without_srh(Chain.NO_SRH);
        const entries = {
            // RFC 8754, 4.3.1.1, for each Last Entry. Segments Left is one more in a reduced SRH,
            // which lacks the current segment. A length beyond the Segment List means TLVs.
            (WITH_SRH, 0, 0 .. 0, 2, _): with_srh(Chain.SOUND_SRH, HAS_CURRENT, 24);
            (WITH_SRH, 0, 1, 2, _): with_srh(Chain.SOUND_SRH, NO_CURRENT, 24);
            (WITH_SRH, 0, 0 .. 0, 3 .. 255, _): with_srh(Chain.SRH_WITH_TLVS, HAS_CURRENT, 0);
            (WITH_SRH, 0, 1, 3 .. 255, _): with_srh(Chain.SRH_WITH_TLVS, NO_CURRENT, 0);

            (WITH_SRH, 1, 0 .. 1, 4, _): with_srh(Chain.SOUND_SRH, HAS_CURRENT, 40);
            (WITH_SRH, 1, 2, 4, _): with_srh(Chain.SOUND_SRH, NO_CURRENT, 40);
            (WITH_SRH, 1, 0 .. 1, 5 .. 255, _): with_srh(Chain.SRH_WITH_TLVS, HAS_CURRENT, 0);
            (WITH_SRH, 1, 2, 5 .. 255, _): with_srh(Chain.SRH_WITH_TLVS, NO_CURRENT, 0);

            (WITH_SRH, 2, 0 .. 2, 6, _): with_srh(Chain.SOUND_SRH, HAS_CURRENT, 56);
            (WITH_SRH, 2, 3, 6, _): with_srh(Chain.SOUND_SRH, NO_CURRENT, 56);
            (WITH_SRH, 2, 0 .. 2, 7 .. 255, _): with_srh(Chain.SRH_WITH_TLVS, HAS_CURRENT, 0);
            (WITH_SRH, 2, 3, 7 .. 255, _): with_srh(Chain.SRH_WITH_TLVS, NO_CURRENT, 0);

            (WITH_SRH, 3, 0 .. 3, 8, _): with_srh(Chain.SOUND_SRH, HAS_CURRENT, 72);
            (WITH_SRH, 3, 4, 8, _): with_srh(Chain.SOUND_SRH, NO_CURRENT, 72);
            (WITH_SRH, 3, 0 .. 3, 9 .. 255, _): with_srh(Chain.SRH_WITH_TLVS, HAS_CURRENT, 0);
            (WITH_SRH, 3, 4, 9 .. 255, _): with_srh(Chain.SRH_WITH_TLVS, NO_CURRENT, 0);

            (WITH_SRH, 4, 0 .. 4, 10, _): with_srh(Chain.SOUND_SRH, HAS_CURRENT, 88);
            (WITH_SRH, 4, 5, 10, _): with_srh(Chain.SOUND_SRH, NO_CURRENT, 88);
            (WITH_SRH, 4, 0 .. 4, 11 .. 255, _): with_srh(Chain.SRH_WITH_TLVS, HAS_CURRENT, 0);
            (WITH_SRH, 4, 5, 11 .. 255, _): with_srh(Chain.SRH_WITH_TLVS, NO_CURRENT, 0);

            (WITH_SRH, 5, 0 .. 5, 12, _): with_srh(Chain.SOUND_SRH, HAS_CURRENT, 104);
            (WITH_SRH, 5, 6, 12, _): with_srh(Chain.SOUND_SRH, NO_CURRENT, 104);
            (WITH_SRH, 5, 0 .. 5, 13 .. 255, _): with_srh(Chain.SRH_WITH_TLVS, HAS_CURRENT, 0);
            (WITH_SRH, 5, 6, 13 .. 255, _): with_srh(Chain.SRH_WITH_TLVS, NO_CURRENT, 0);

            // Any other SRH with Last Entry 0 to 5 is wrong, and the rest are too long.
            (WITH_SRH, 0 &&& 0xfc, _, _, _): with_srh(Chain.BAD_SRH, NO_CURRENT, 0);
            (WITH_SRH, 4 &&& 0xfe, _, _, _): with_srh(Chain.BAD_SRH, NO_CURRENT, 0);
            (WITH_SRH, _, _, _, _): with_srh(Chain.LONG_SRH, NO_CURRENT, 0);
            (_, _, _, _, PROTOCOL_HOP_BY_HOP): without_srh(Chain.OTHER_HEADERS);
            (_, _, _, _, PROTOCOL_ROUTING): without_srh(Chain.OTHER_HEADERS);
            (_, _, _, _, PROTOCOL_DESTINATION_OPTIONS): without_srh(Chain.OTHER_HEADERS);
        }
    }

    apply {
        if (hdr.vlan.isValid()) {
            meta.offset = 18;
        } else {
            meta.offset = 14;
        }
        if (hdr.ipv6.isValid()) {
            meta.kind = PROTOCOL_IPV6;
            meta.length = hdr.ipv6.payload_length + 40;
            srh_shape.apply();
            MarkIfEqual.apply(hdr.ipv6.destination, meta.current, meta.at_current);
        } else {
            meta.kind = PROTOCOL_IPV4;
            meta.length = hdr.ipv4.total_length;
        }
    }
}

// Where the frame came from: the controller, the last pass, or a port.
control Arrival(in port_t port, inout headers_t hdr, inout metadata_t meta) {
    action originate() {
        meta.vrf = hdr.packet_out.vrf[11:0];
        meta.arrival.trusted = 1;
        meta.originated = 1;
        meta.hop_spent = 1;
    }

    action resume() {
        meta.vrf = hdr.packet_out.vrf[11:0];
        meta.ingress_port = hdr.packet_out.port;
        meta.arrival.trusted = 1;
        meta.resumed = 1;
    }

    apply {
        if (hdr.packet_out.isValid()) {
            if (hdr.packet_out.mode == Injection.ORIGINATE) {
                originate();
            } else {
                resume();
            }
        } else if (hdr.pass.isValid()) {
            meta.vrf = hdr.pass.vrf[11:0];
            meta.ingress_port = hdr.pass.port;
            meta.arrival.trusted = 1;
            meta.passes = hdr.pass.passes;
            meta.originated = hdr.pass.originated;
            meta.resumed = hdr.pass.resumed;
            meta.hop_spent = hdr.pass.hop_spent;
            meta.handed_over = hdr.pass.handed_over;
        } else {
            meta.ingress_port = (bit<16>) port;
            IngressPortTable.apply(port, meta);
        }
    }
}

// IPv4's header length, in words.
#define IHL_0_TO_3 0 &&& 0xc
const bit<4> IHL_4 = 4;
const bit<4> NO_OPTIONS = 5;

const bit<8> PROBE_OUTBOUND = 0;

control Admission(in port_t port, inout headers_t hdr, inout metadata_t meta) {
    action go(Stage next) {
        meta.next = next;
    }

    action punt(PuntReason reason) {
        meta.punt = reason;
    }

    action refuse(DropReason reason) {
        meta.drop = reason;
    }

    action to_steering() {
        meta.route_vrf = meta.vrf;
        meta.next = Stage.STEER;
    }

    // Returned by the switch itself, so a link stays up while its far end's controller is away.
    // The port's MAC addresses identify it, since the chip cannot copy its number into one byte.
    action bounce() {
        hdr.link_probe.returned = 0x80;
        meta.kind = PROTOCOL_NONE;
        meta.length = 0;
        meta.hop_spent = 1;
        meta.port = port;
        meta.next = Stage.SEND;
    }

    @hidden
    table admit_ipv6 {
        key = {
            hdr.ipv6.version: ternary;
            hdr.ipv6.destination[127:112]: ternary @name("destination");
            meta.for_forwarder: ternary;
            meta.arrival.from_service: ternary;
            hdr.ipv6.next_header: ternary;
            hdr.transport.source_port: range;
        }
        actions = { go; punt; refuse; }
        const default_action = refuse(DropReason.MALFORMED);
        const entries = {
            (VERSION_6, IPV6_MULTICAST, _, _, PROTOCOL_ICMPV6, NEIGHBOUR_DISCOVERY):
                punt(PuntReason.NEIGHBOUR);
            (VERSION_6, IPV6_LINK_LOCAL, _, _, PROTOCOL_ICMPV6, NEIGHBOUR_DISCOVERY):
                punt(PuntReason.NEIGHBOUR);
            (VERSION_6, _, FOR_FORWARDER, _, PROTOCOL_ICMPV6, NEIGHBOUR_DISCOVERY):
                punt(PuntReason.NEIGHBOUR);
            (VERSION_6, _, FOR_FORWARDER, _, PROTOCOL_ROUTING, _): go(Stage.PROXY_RETURN);
            (VERSION_6, _, FOR_FORWARDER, _, _, _): punt(PuntReason.SERVICE_PROBE);
            (VERSION_6, IPV6_LINK_LOCAL, _, _, PROTOCOL_ICMPV6, _): punt(PuntReason.LOCAL);
            (VERSION_6, IPV6_LINK_LOCAL, _, _, _, _): refuse(DropReason.BAD_ADDRESS);
            (VERSION_6, IPV6_MULTICAST, _, _, _, _): refuse(DropReason.BAD_ADDRESS);
            (VERSION_6, _, _, FROM_SERVICE, _, _): go(Stage.PROXY_RETURN);
            (VERSION_6, _, _, _, _, _): go(Stage.ENDPOINT);
        }
    }

    // The chip checks the checksum of a header with no options only.
    @hidden
    table admit_ipv4 {
        key = {
            hdr.ipv4.version: ternary;
            hdr.ipv4.header_words: ternary;
            meta.bad_checksum: ternary;
            meta.for_forwarder: ternary;
            meta.arrival.from_service: ternary;
            hdr.ipv4.source[31:16]: ternary @name("source");
            hdr.ipv4.destination[31:16]: ternary @name("destination");
        }
        actions = { go; punt; refuse; to_steering; }
        const default_action = refuse(DropReason.MALFORMED);
        const entries = {
            (_, IHL_0_TO_3, _, _, _, _, _): refuse(DropReason.MALFORMED);
            (_, IHL_4, _, _, _, _, _): refuse(DropReason.MALFORMED);
            (_, NO_OPTIONS, BAD_CHECKSUM, _, _, _, _): refuse(DropReason.MALFORMED);
            (VERSION_4, _, _, FOR_FORWARDER, _, _, _): punt(PuntReason.SERVICE_PROBE);
            (VERSION_4, _, _, _, _, IPV4_THIS_NETWORK, _): refuse(DropReason.BAD_ADDRESS);
            (VERSION_4, _, _, _, _, IPV4_LOOPBACK, _): refuse(DropReason.BAD_ADDRESS);
            (VERSION_4, _, _, _, _, IPV4_LINK_LOCAL, _): refuse(DropReason.BAD_ADDRESS);
            (VERSION_4, _, _, _, _, IPV4_MULTICAST_OR_RESERVED, _): refuse(DropReason.BAD_ADDRESS);
            (VERSION_4, _, _, _, _, _, IPV4_THIS_NETWORK): refuse(DropReason.BAD_ADDRESS);
            (VERSION_4, _, _, _, _, _, IPV4_LOOPBACK): refuse(DropReason.BAD_ADDRESS);
            (VERSION_4, _, _, _, _, _, IPV4_LINK_LOCAL): refuse(DropReason.BAD_ADDRESS);
            (VERSION_4, _, _, _, _, _, IPV4_MULTICAST_OR_RESERVED): refuse(DropReason.BAD_ADDRESS);
            (VERSION_4, _, _, _, FROM_SERVICE, _, _): go(Stage.PROXY_RETURN);
            (VERSION_4, _, _, _, _, _, _): to_steering();
        }
    }

    @hidden
    table admit_other {
        key = {
            hdr.ethernet.ether_type: ternary;
            hdr.vlan.ether_type: ternary;
            hdr.link_probe.returned: ternary;
            meta.arrival.trusted: ternary;
        }
        actions = { punt; refuse; bounce; }
        const default_action = refuse(DropReason.UNKNOWN_ETHERTYPE);
        const entries = {
            (ETHERTYPE_ARP, _, _, _): punt(PuntReason.NEIGHBOUR);
            (ETHERTYPE_VLAN, ETHERTYPE_ARP, _, _): punt(PuntReason.NEIGHBOUR);
            (ETHERTYPE_LINK_PROBE, _, PROBE_OUTBOUND, TRUSTED): bounce();
            (ETHERTYPE_LINK_PROBE, _, _, TRUSTED): punt(PuntReason.LINK_PROBE);
        }
    }

    apply {
        if (hdr.ipv6.isValid()) {
            admit_ipv6.apply();
        } else if (hdr.ipv4.isValid()) {
            admit_ipv4.apply();
        } else {
            admit_other.apply();
        }
    }
}

#endif
