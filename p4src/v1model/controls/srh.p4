// The edits to an SRH that several behaviors share.

#ifndef SEGUE_SRH_P4
#define SEGUE_SRH_P4

#include "../packet.p4"

// RFC 8986, 4.1, S12 to S14. The parser has checked that List[Segments Left - 1] exists.
control NextSegment(inout headers_t hdr, inout metadata_t meta) {
    apply {
        hdr.ipv6.hop_limit = hdr.ipv6.hop_limit - 1;
        hdr.srh.segments_left = hdr.srh.segments_left - 1;
        meta.hop_spent = 1;
        meta.readdressed = 1;
        hdr.ipv6.destination = hdr.segments[hdr.srh.segments_left].sid;
    }
}

// The path segment is List[Last Entry]. The reflector's entry says which flag marks one.
control NotePathSegment(in headers_t hdr, inout metadata_t meta) {
    apply {
        if (hdr.srh.isValid() && hdr.srh.flags != 0) {
            meta.path_flags = hdr.srh.flags;
            meta.path_segment = hdr.segments[hdr.srh.last_entry].sid;
        }
    }
}

control ForgetSrh(inout headers_t hdr) {
    apply {
        hdr.srh.setInvalid();
        hdr.segments.pop_front(MAX_SEGMENTS);
        // bmv2 visits every element of a stack to pop it, even of an empty one.
        if (hdr.tlvs[0].isValid()) {
            hdr.tlvs.pop_front(CACHED_TLV_WORDS);
            hdr.long_tlvs.setInvalid();
        }
    }
}

control ForgetExtensionHeaders(inout headers_t hdr) {
    apply {
        hdr.before.pop_front(MAX_HEADERS_BEFORE);
        hdr.spent_srh.setInvalid();
        ForgetSrh.apply(hdr);
        hdr.after.pop_front(MAX_HEADERS_AFTER);
    }
}

// Closes the gap left by a header of `length` that came right after those in `hdr.before`.
control Relink(inout headers_t hdr, inout metadata_t meta, in bit<8> next_header,
               in bit<8> length) {
    apply {
        if (hdr.spent_srh.isValid()) {
            hdr.spent_srh.next_header = next_header;
        } else if (hdr.before[2].isValid()) {
            hdr.before[2].next_header = next_header;
        } else if (hdr.before[1].isValid()) {
            hdr.before[1].next_header = next_header;
        } else if (hdr.before[0].isValid()) {
            hdr.before[0].next_header = next_header;
        } else {
            hdr.ipv6.next_header = next_header;
        }
        meta.length = meta.length - 8 - ((bit<16>) length << 3);
        hdr.ipv6.payload_length = meta.length - 40;
    }
}

// PSP and USP (RFC 8986, 4.16).
control PopSrh(inout headers_t hdr, inout metadata_t meta) {
    apply {
        Relink.apply(hdr, meta, hdr.srh.next_header, hdr.srh.length);
        ForgetSrh.apply(hdr);
    }
}

// USP, when a second SRH follows the one that ran out.
control PopSpentSrh(inout headers_t hdr, inout metadata_t meta) {
    apply {
        bit<8> next_header = hdr.spent_srh.next_header;
        bit<8> length = hdr.spent_srh.length;
        hdr.spent_srh.setInvalid();
        Relink.apply(hdr, meta, next_header, length);
    }
}

#endif
