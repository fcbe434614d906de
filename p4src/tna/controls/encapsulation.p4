// Takes off what the earlier stages marked, and completes the pushed IPv6 header and SRH.

#ifndef SEGUE_ENCAPSULATION_P4
#define SEGUE_ENCAPSULATION_P4

control Stripping(inout headers_t hdr, inout metadata_t meta) {
    action forget_srh() {
        hdr.srh.setInvalid();
        hdr.segment0.setInvalid();
        hdr.segment1.setInvalid();
        hdr.segment2.setInvalid();
        hdr.segment3.setInvalid();
        hdr.segment4.setInvalid();
        hdr.segment5.setInvalid();
    }

    apply {
        if (meta.strip == Strip.SRH) {
            hdr.ipv6.next_header = meta.upper;
            hdr.ipv6.payload_length = hdr.ipv6.payload_length - meta.srh_bytes;
            forget_srh();
        } else if (meta.strip == Strip.OUTER) {
            hdr.ipv6.setInvalid();
            forget_srh();
        }
    }
}

// The lengths that follow from `meta.strip`. They are needed before the headers can go.
control StrippedLength(in headers_t hdr, inout metadata_t meta) {
    apply {
        if (meta.strip == Strip.SRH) {
            meta.length = meta.length - meta.srh_bytes;
        } else if (meta.strip == Strip.OUTER) {
            meta.length = hdr.ipv6.payload_length - meta.srh_bytes;
            meta.offset = meta.offset + meta.srh_bytes;
            meta.offset = meta.offset + 40;
        }
    }
}

const bit<8> TUNNEL_HOP_LIMIT = 64;

control Encapsulation(inout headers_t hdr, inout metadata_t meta) {
    action pushed(bit<16> bytes) {
        meta.length = meta.length + bytes;
        meta.added = bytes;
        meta.kind = PROTOCOL_IPV6;
        meta.destination = hdr.pushed.ipv6.destination;
        meta.route_vrf = 0;
        meta.readdressed = 1;
    }

    action with_srh(bit<8> words, bit<8> last_entry, bit<8> more_left, bit<16> srh_bytes,
                    bit<16> bytes) {
        hdr.pushed.ipv6.next_header = PROTOCOL_ROUTING;
        hdr.pushed.ipv6.payload_length = meta.length + srh_bytes;
        hdr.pushed.srh.next_header = meta.kind;
        hdr.pushed.srh.length = words;
        hdr.pushed.srh.routing_type = ROUTING_TYPE_SRH;
        hdr.pushed.srh.segments_left = hdr.pushed.srh.segments_left + more_left;
        hdr.pushed.srh.last_entry = last_entry;
        hdr.pushed.srh.flags = 0;
        hdr.pushed.srh.tag = 0;
        pushed(bytes);
    }

    action without_srh() {
        hdr.pushed.ipv6.next_header = meta.kind;
        hdr.pushed.ipv6.payload_length = meta.length;
        hdr.pushed.srh.setInvalid();
        pushed(40);
    }

    action refuse(DropReason reason) {
        meta.drop = reason;
    }

    @hidden
    table lengths {
        key = {
            meta.cache: ternary;
            meta.tunnel.count: ternary;
            meta.tunnel.no_service_sid: ternary;
        }
        actions = { with_srh; without_srh; refuse; }
        const default_action = refuse(DropReason.BAD_ENTRY);
        const entries = {
            (CacheUse.READ, 0, _): refuse(DropReason.NO_CACHE);
            (_, 0, NO_SERVICE_SID): without_srh();
            // Keep these arguments positional: p4c writes a named one into the chip's static
            // entries as text, with no error.
            (_, 0, SERVICE_SID): with_srh(2, 0, 1, 24, 64);
            (_, 1, NO_SERVICE_SID): with_srh(2, 0, 0, 24, 64);
            (_, 1, SERVICE_SID): with_srh(4, 1, 1, 40, 80);
            (_, 2, NO_SERVICE_SID): with_srh(4, 1, 0, 40, 80);
            (_, 2, SERVICE_SID): with_srh(6, 2, 1, 56, 96);
            (_, 3, NO_SERVICE_SID): with_srh(6, 2, 0, 56, 96);
            (_, 3, SERVICE_SID): with_srh(8, 3, 1, 72, 112);
            (_, 4, NO_SERVICE_SID): with_srh(8, 3, 0, 72, 112);
        }
    }

    action last3() { hdr.pushed.segment0.setInvalid(); }
    action last2() { last3(); hdr.pushed.segment1.setInvalid(); }
    action last1() { last2(); hdr.pushed.segment2.setInvalid(); }
    action none() { last1(); hdr.pushed.segment3.setInvalid(); }
    action first3() { hdr.pushed.segment3.setInvalid(); }
    action first2() { first3(); hdr.pushed.segment2.setInvalid(); }
    action first1() { first2(); hdr.pushed.segment1.setInvalid(); }

    // An entry fills the segments from the last one, and the cache from the first.
    @hidden
    table keep {
        key = { meta.cache: exact; meta.tunnel.count: exact; }
        actions = { none; last1; last2; last3; first1; first2; first3; NoAction; }
        const default_action = NoAction;
        const entries = {
            (CacheUse.NONE, 0): none();
            (CacheUse.NONE, 1): last1();
            (CacheUse.NONE, 2): last2();
            (CacheUse.NONE, 3): last3();
            (CacheUse.READ, 1): first1();
            (CacheUse.READ, 2): first2();
            (CacheUse.READ, 3): first3();
        }
    }

    apply {
        lengths.apply();
        keep.apply();
        if (meta.port == 0) {
            hdr.pushed.ipv6.hop_limit = TUNNEL_HOP_LIMIT;
            meta.next = Stage.ROUTE;
        } else {
            // The entry has executed this node's End.X, which takes a hop.
            hdr.pushed.ipv6.hop_limit = TUNNEL_HOP_LIMIT - 1;
            meta.next = Stage.SEND;
        }
    }
}

// The fields of the pushed header that no later lookup needs.
control FinishTunnel(inout headers_t hdr, in metadata_t meta) {
    apply {
        hdr.pushed.ipv6.version = 6;
        hdr.pushed.ipv6.flow_label = meta.flow_hash[19:0];
        if (meta.mapped == 1) {
            hdr.pushed.ipv6.source = meta.tunnel.source;
        }
        // What is steered is a customer's, whatever it looks like.
        if (meta.is_oam == 1 && meta.may_route == 0) {
            hdr.pushed.srh.tag = OAM_TAG;
        }
        if (meta.tunnel.no_service_sid == 0) {
            // The list has at most three segments, so the first place is free.
            hdr.pushed.segment0 = { meta.service_sid };
        }
        if (hdr.ipv6.isValid()) {
            hdr.pushed.ipv6.traffic_class = hdr.ipv6.traffic_class;
        } else if (hdr.ipv4.isValid()) {
            hdr.pushed.ipv6.traffic_class = hdr.ipv4.traffic_class;
        } else {
            hdr.pushed.ipv6.traffic_class = hdr.inner_ipv6.traffic_class;
        }
    }
}

#endif
