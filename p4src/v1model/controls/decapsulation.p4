// Takes off the outer IPv6 header with its extension headers, or the last label, and checks what
// was inside as if it had just arrived. From here on, an ICMP error is about the inner packet.

#ifndef SEGUE_DECAPSULATION_P4
#define SEGUE_DECAPSULATION_P4

#include "../checks.p4"
#include "srh.p4"

control Decapsulation(inout headers_t hdr, inout metadata_t meta,
                      in standard_metadata_t standard) {
    apply {
        meta.next = Stage.DONE;
        bit<16> room = meta.length - meta.chain.end;
        if (meta.chain.upper == PROTOCOL_IPV4 && hdr.ipv4.isValid() && standard.checksum_error == 0
                && VALID_IPV4(hdr.ipv4, room)) {
            hdr.ipv6.setInvalid();
            meta.length = hdr.ipv4.total_length;
            if (meta.popped == 1 && hdr.ipv4.ttl > meta.popped_ttl) {
                hdr.ipv4.ttl = meta.popped_ttl;
                meta.ipv4_changed = 1;
            }
        } else if (meta.chain.upper == PROTOCOL_IPV6 && hdr.inner_ipv6.isValid()
                && VALID_IPV6(hdr.inner_ipv6, room)) {
            hdr.ipv6 = hdr.inner_ipv6;
            hdr.inner_ipv6.setInvalid();
            meta.length = hdr.ipv6.payload_length + 40;
            if (meta.popped == 1 && hdr.ipv6.hop_limit > meta.popped_ttl) {
                hdr.ipv6.hop_limit = meta.popped_ttl;
            }
        } else if (meta.chain.upper == PROTOCOL_ETHERNET && room >= 14) {
            hdr.ipv6.setInvalid();
            hdr.carried_ethernet = hdr.inner_ethernet;
            hdr.inner_ethernet.setInvalid();
            meta.length = room;
        } else {
            meta.drop = DropReason.MALFORMED;
            return;
        }
        // Bytes behind a shorter inner packet stay in bmv2's buffer, so they free no room.
        meta.frame_limit = meta.frame_limit - (room - meta.length);
        hdr.mpls.setInvalid();
        ForgetExtensionHeaders.apply(hdr);
        meta.kind = meta.chain.upper;
        meta.offset = meta.offset + meta.chain.end;
        meta.subject_length = meta.length;
        if (meta.kind == PROTOCOL_ETHERNET) { meta.subject_length = 0; }
        meta.readdressed = 1;
        meta.next = meta.after_decapsulation;
    }
}

#endif
