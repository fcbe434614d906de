// Runs the behaviors of RFC 8986 for the entry of `my_sid` that the packet matched.

#ifndef SEGUE_ENDPOINT_P4
#define SEGUE_ENDPOINT_P4

// Pointers for a Parameter Problem: the SRH follows the IPv6 header directly.
const bit<16> AT_HEADER = 40;
const bit<16> AT_ROUTING_TYPE = 42;
const bit<16> AT_SEGMENTS_LEFT = 43;

// A masquerading proxy has no inner type, and takes every payload.
const bit<8> ANY_INNER = 0;

// Whether a proxy's service takes the packet. OAM never enters one, so a binding SID tags it.
control Wanted(in headers_t hdr, inout metadata_t meta) {
    action wanted() {
        meta.wanted = 1;
    }

    action oam() {
        meta.is_oam = 1;
    }

    @hidden
    table payload {
        key = {
            meta.sid.inner: ternary;
            meta.upper: ternary;
            hdr.transport.source_port: ternary;
            hdr.transport.destination_port: range;
            hdr.srh.isValid(): ternary;
            hdr.srh.flags: ternary;
            hdr.srh.tag: ternary;
        }
        actions = { wanted; oam; NoAction; }
        const default_action = NoAction;
        const entries = {
            (_, PROTOCOL_UDP, UDP_PORT_SBFD, _, _, _, _): oam();
            (_, PROTOCOL_UDP, _, UDP_PORT_SBFD, _, _, _): oam();
            (_, PROTOCOL_UDP, _, UDP_PORT_BFD_ECHO, _, _, _): oam();
            (_, PROTOCOL_UDP, _, TRACEROUTE, WITH_SRH, O_FLAG, _): oam();
            (_, PROTOCOL_ICMPV6, _, _, WITH_SRH, O_FLAG, _): oam();
            (_, PROTOCOL_IPV6, _, _, WITH_SRH, _, OAM_TAG): oam();
            (ANY_INNER, _, _, _, _, _, _): wanted();
            (PROTOCOL_IPV4, PROTOCOL_IPV4, _, _, _, _, _): wanted();
            (PROTOCOL_IPV6, PROTOCOL_IPV6, _, _, _, _, _): wanted();
        }
    }

    apply {
        payload.apply();
    }
}

control Endpoint(inout headers_t hdr, inout metadata_t meta) {
    action refuse(DropReason reason, bit<16> pointer) {
        meta.drop = reason;
        meta.value = pointer;
        meta.next = Stage.DONE;
    }

    action stay(Stage next) {
        meta.destination = hdr.ipv6.destination;
        meta.route_vrf = meta.vrf;
        meta.next = next;
    }

    action relay_message() {
        meta.punt = PuntReason.RELAY_MESSAGE;
        meta.next = Stage.DONE;
    }

    action take_hop() {
        hdr.ipv6.hop_limit = hdr.ipv6.hop_limit - 1;
        meta.hop_spent = 1;
        meta.readdressed = 1;
    }

    // RFC 8986, 4.1, S12 to S14.
    action advance() {
        take_hop();
        hdr.srh.segments_left = hdr.srh.segments_left - 1;
        hdr.ipv6.destination = meta.destination;
        meta.route_vrf = meta.sid.vrf;
        meta.next = meta.sid.onward;
    }

    action advance_and_pop() {
        advance();
        meta.strip = Strip.SRH;
    }

    // A proxy leaves the SID in the header until it has chosen what to do.
    action advance_proxy() {
        take_hop();
        hdr.srh.segments_left = hdr.srh.segments_left - 1;
        meta.next = Stage.PROXY;
    }

    // The primary has decremented Segments Left already. Doing so again would skip a segment.
    action resume_proxy() {
        take_hop();
        meta.destination = meta.current;
        meta.next = Stage.PROXY;
    }

    // Gives the packet inside a detour the form of one that was redirected to this SID.
    action unwrap() {
        hdr.inner_ipv6.destination = hdr.ipv6.destination;
        meta.strip = Strip.OUTER;
        meta.next = Stage.RECIRCULATE;
        meta.readdressed = 1;
    }

    action decapsulate() {
        meta.destination = hdr.inner_ipv6.destination;
        meta.kind = meta.upper;
        meta.vrf = meta.sid.vrf;
        meta.route_vrf = meta.sid.vrf;
        meta.strip = Strip.OUTER;
        meta.hop_spent = 0;
        meta.readdressed = 1;
        meta.next = Stage.STEER;
    }

    @hidden
    table endpoint {
        key = {
            meta.sid.behavior: ternary;
            meta.chain: ternary;
            meta.segments_left: ternary;
            hdr.ipv6.hop_limit: ternary;
            meta.upper: ternary;
            meta.sid.takes_ipv4: ternary;
            meta.sid.takes_ipv6: ternary;
            meta.sid.psp: ternary;
            meta.at_relay_sid: ternary;
        }
        actions = { refuse; stay; relay_message; advance; advance_and_pop; decapsulate; }
        const default_action = advance;
        const entries = {
            (Behavior.TRANSIT, _, _, _, _, _, _, _, _): stay(Stage.STEER);
            (Behavior.RELAY, _, _, _, _, _, _, _, NOT_AT_RELAY_SID): relay_message();
            (_, Chain.OTHER_HEADERS, _, _, _, _, _, _, _):
                refuse(DropReason.TOO_MANY_HEADERS, AT_HEADER);
            (_, Chain.LONG_SRH, _, _, _, _, _, _, _): refuse(DropReason.HEADER_TOO_BIG, AT_HEADER);
            (_, Chain.BAD_SRH, _, _, _, _, _, _, _): refuse(DropReason.BAD_SRH, AT_SEGMENTS_LEFT);
            (_, Chain.SRH_WITH_TLVS, NO_SEGMENT_LEFT, _, _, _, _, _, _):
                refuse(DropReason.HEADER_TOO_BIG, AT_HEADER);
            (_, _, NO_SEGMENT_LEFT, _, PROTOCOL_IPV4, TAKES_IPV4, _, _, _): decapsulate();
            (_, _, NO_SEGMENT_LEFT, _, PROTOCOL_IPV6, _, TAKES_IPV6, _, _): decapsulate();
            (_, _, NO_SEGMENT_LEFT, _, _, _, _, _, _): stay(Stage.LOCAL);
            (Behavior.NODE_ADDRESS, _, _, _, _, _, _, _, _):
                refuse(DropReason.ROUTING_TYPE, AT_ROUTING_TYPE);
            (Behavior.GATEWAY_ADDRESS, _, _, _, _, _, _, _, _):
                refuse(DropReason.ROUTING_TYPE, AT_ROUTING_TYPE);
            (Behavior.DECAPSULATE, _, _, _, _, _, _, _, _):
                refuse(DropReason.BAD_SRH, AT_SEGMENTS_LEFT);
            (_, _, _, LAST_HOP, _, _, _, _, _): refuse(DropReason.HOP_LIMIT, 0);
            (_, Chain.SOUND_SRH, ONE_SEGMENT_LEFT, _, _, _, _, PSP, _): advance_and_pop();
            (_, _, ONE_SEGMENT_LEFT, _, _, _, _, PSP, _):
                refuse(DropReason.HEADER_TOO_BIG, AT_HEADER);
        }
    }

    // At a backup, List[Segments Left] is this SID in a detour's added header, and another SID in a
    // packet that was redirected.
    @hidden
    table proxy_endpoint {
        key = {
            meta.chain: ternary;
            meta.segments_left: ternary;
            hdr.ipv6.hop_limit: ternary;
            meta.upper: ternary;
            meta.sid.behavior: ternary;
            meta.handed_over: ternary;
            meta.sid.backup: ternary;
            meta.has_current: ternary;
            meta.at_current: ternary;
            meta.sid.unwrap: ternary;
            meta.wanted: ternary;
            meta.is_oam: ternary;
        }
        actions = { refuse; stay; advance_proxy; resume_proxy; unwrap; decapsulate; }
        const default_action = advance_proxy;
        const entries = {
            (Chain.OTHER_HEADERS, _, _, _, _, _, _, _, _, _, _, _):
                refuse(DropReason.TOO_MANY_HEADERS, AT_HEADER);
            (Chain.LONG_SRH, _, _, _, _, _, _, _, _, _, _, _):
                refuse(DropReason.HEADER_TOO_BIG, AT_HEADER);
            (Chain.SRH_WITH_TLVS, _, _, _, _, _, _, _, _, _, _, _):
                refuse(DropReason.HEADER_TOO_BIG, AT_HEADER);
            (Chain.BAD_SRH, _, _, _, _, _, _, _, _, _, _, _):
                refuse(DropReason.BAD_SRH, AT_SEGMENTS_LEFT);
            (_, _, LAST_HOP, _, _, HANDED_OVER, _, _, _, _, _, _): refuse(DropReason.HOP_LIMIT, 0);
            (_, _, _, _, _, HANDED_OVER, _, _, _, _, _, _): resume_proxy();
            (_, _, LAST_HOP, _, _, _, BACKUP, HAS_CURRENT, NOT_AT_CURRENT, _, _, _):
                refuse(DropReason.HOP_LIMIT, 0);
            (_, _, _, _, _, _, BACKUP, HAS_CURRENT, NOT_AT_CURRENT, _, _, _): resume_proxy();
            (Chain.SOUND_SRH, NO_SEGMENT_LEFT, _, PROTOCOL_IPV6, _, _, _, _, _, UNWRAP, _, _):
                unwrap();
            (_, NO_SEGMENT_LEFT, _, _, Behavior.STATIC_PROXY, _, _, _, _, _, WANTED, _):
                stay(Stage.PROXY);
            // A tagged tunnel would have ended behind the service, so its probe is routed on.
            (_, NO_SEGMENT_LEFT, _, PROTOCOL_IPV6, Behavior.STATIC_PROXY, _, _, _, _, _, _, IS_OAM):
                decapsulate();
            (_, NO_SEGMENT_LEFT, _, _, _, _, _, _, _, _, _, _): stay(Stage.LOCAL);
            (_, _, LAST_HOP, _, _, _, _, _, _, _, _, _): refuse(DropReason.HOP_LIMIT, 0);
        }
    }

    apply {
        if (meta.sid.onward == Stage.PROXY) {
            proxy_endpoint.apply();
        } else {
            endpoint.apply();
        }
    }
}

#endif
