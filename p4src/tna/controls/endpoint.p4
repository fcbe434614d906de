// Runs the behaviors of RFC 8986 for the entry of `my_sid` that the packet met.

#ifndef SEGUE_ENDPOINT_P4
#define SEGUE_ENDPOINT_P4

#define LAST_HOP 0 &&& 0xfe

// Pointers for a Parameter Problem: the SRH follows the IPv6 header directly.
const bit<16> AT_HEADER = 40;
const bit<16> AT_ROUTING_TYPE = 42;
const bit<16> AT_SEGMENTS_LEFT = 43;

#define O_FLAG 0x20 &&& 0x20
#define TRACEROUTE FIRST_TRACEROUTE_PORT .. LAST_TRACEROUTE_PORT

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
            (_, PROTOCOL_UDP, _, TRACEROUTE, true, O_FLAG, _): oam();
            (_, PROTOCOL_ICMPV6, _, _, true, O_FLAG, _): oam();
            (_, PROTOCOL_IPV6, _, _, true, _, OAM_TAG): oam();
            // A masquerading proxy has no inner type.
            (0, _, _, _, _, _, _): wanted();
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

    // The primary has already spent this segment; a second decrement would skip the next.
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
            (Behavior.RELAY, _, _, _, _, _, _, _, 0): relay_message();
            (_, Chain.OTHER_HEADERS, _, _, _, _, _, _, _):
                refuse(DropReason.TOO_MANY_HEADERS, AT_HEADER);
            (_, Chain.LONG_SRH, _, _, _, _, _, _, _): refuse(DropReason.HEADER_TOO_BIG, AT_HEADER);
            (_, Chain.BAD_SRH, _, _, _, _, _, _, _): refuse(DropReason.BAD_SRH, AT_SEGMENTS_LEFT);
            (_, Chain.SRH_WITH_TLVS, 0, _, _, _, _, _, _):
                refuse(DropReason.HEADER_TOO_BIG, AT_HEADER);
            (_, _, 0, _, PROTOCOL_IPV4, 1, _, _, _): decapsulate();
            (_, _, 0, _, PROTOCOL_IPV6, _, 1, _, _): decapsulate();
            (_, _, 0, _, _, _, _, _, _): stay(Stage.LOCAL);
            (Behavior.NODE_ADDRESS, _, _, _, _, _, _, _, _):
                refuse(DropReason.ROUTING_TYPE, AT_ROUTING_TYPE);
            (Behavior.GATEWAY_ADDRESS, _, _, _, _, _, _, _, _):
                refuse(DropReason.ROUTING_TYPE, AT_ROUTING_TYPE);
            (Behavior.DECAPSULATE, _, _, _, _, _, _, _, _):
                refuse(DropReason.BAD_SRH, AT_SEGMENTS_LEFT);
            (_, _, _, LAST_HOP, _, _, _, _, _): refuse(DropReason.HOP_LIMIT, 0);
            (_, Chain.SOUND_SRH, 1, _, _, _, _, 1, _): advance_and_pop();
            (_, _, 1, _, _, _, _, 1, _): refuse(DropReason.HEADER_TOO_BIG, AT_HEADER);
        }
    }

    // At a backup, List[Segments Left] tells an added header from a redirected packet's own.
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
            (_, _, LAST_HOP, _, _, 1, _, _, _, _, _, _): refuse(DropReason.HOP_LIMIT, 0);
            (_, _, _, _, _, 1, _, _, _, _, _, _): resume_proxy();
            (_, _, LAST_HOP, _, _, _, 1, 1, 0, _, _, _): refuse(DropReason.HOP_LIMIT, 0);
            (_, _, _, _, _, _, 1, 1, 0, _, _, _): resume_proxy();
            (Chain.SOUND_SRH, 0, _, PROTOCOL_IPV6, _, _, _, _, _, 1, _, _): unwrap();
            (_, 0, _, _, Behavior.STATIC_PROXY, _, _, _, _, _, 1, _): stay(Stage.PROXY);
            // A tagged tunnel would have ended behind the service. What is inside knows its way.
            (_, 0, _, PROTOCOL_IPV6, Behavior.STATIC_PROXY, _, _, _, _, _, _, 1): decapsulate();
            (_, 0, _, _, _, _, _, _, _, _, _, _): stay(Stage.LOCAL);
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
