// Pushes the IPv6 header and SRH that `meta.tunnel` describes (RFC 8986, 5), with the service SID,
// if there is one, as List[0].

#ifndef SEGUE_ENCAPSULATION_P4
#define SEGUE_ENCAPSULATION_P4

#include "../packet.p4"

control Encapsulation(inout headers_t hdr, inout metadata_t meta) {
    apply {
        bit<8> count = meta.tunnel.count;
        bit<8> entries = count;
        bit<8> left = meta.tunnel.segments_left;
        if (meta.service_sid != 0) {
            hdr.pushed.service_sid = { meta.service_sid };
            entries = entries + 1;
            left = left + 1;
        }
        if (entries != 0) {
            bit<8> words = (entries << 1) + meta.tunnel.tlv_words;
            hdr.pushed.srh = {
                next_header = meta.kind,
                length = words,
                routing_type = ROUTING_TYPE_SRH,
                segments_left = left,
                last_entry = entries - 1,
                flags = meta.tunnel.flags,
                tag = meta.tunnel.tag
            };
            meta.kind = PROTOCOL_ROUTING;
            meta.length = meta.length + 8 + ((bit<16>) words << 3);
        }
        hdr.pushed.ipv6 = {
            version = 6,
            traffic_class = meta.tunnel.traffic_class,
            flow_label = meta.tunnel.flow_label,
            payload_length = meta.length,
            next_header = meta.kind,
            hop_limit = meta.tunnel.hop_limit,
            source = meta.tunnel.source,
            destination = meta.tunnel.destination
        };
        meta.kind = PROTOCOL_IPV6;
        meta.length = meta.length + 40;
        meta.readdressed = 1;
        meta.next = Stage.ROUTE;
        if (meta.port != 0) { meta.next = Stage.SEND; }

        if (count[0:0] == 1) {
            hdr.pushed.segments1 = { meta.tunnel.segments[127:0] };
            meta.tunnel.segments = meta.tunnel.segments >> 128;
        }
        if (count[1:1] == 1) {
            hdr.pushed.segments2 = { meta.tunnel.segments[255:0] };
            meta.tunnel.segments = (segments_t) meta.tunnel.segments[2047:256];
        }
        if (count[2:2] == 1) {
            hdr.pushed.segments4 = { meta.tunnel.segments[511:0] };
            meta.tunnel.segments = (segments_t) meta.tunnel.segments[2047:512];
        }
        if (count[3:3] == 1) {
            hdr.pushed.segments8 = { meta.tunnel.segments[1023:0] };
        }
        if (count[4:4] == 1) {
            hdr.pushed.segments16 = { meta.tunnel.segments };
        }

        if (meta.tunnel.tlv_words != 0) {
            if (meta.tunnel.tlv_words[0:0] == 1) {
                hdr.pushed.tlvs1 = { meta.tunnel.tlvs[63:0] };
                meta.tunnel.tlvs = meta.tunnel.tlvs >> 64;
            }
            if (meta.tunnel.tlv_words[1:1] == 1) {
                hdr.pushed.tlvs2 = { meta.tunnel.tlvs[127:0] };
                meta.tunnel.tlvs = meta.tunnel.tlvs >> 128;
            }
            if (meta.tunnel.tlv_words[2:2] == 1) {
                hdr.pushed.tlvs4 = { meta.tunnel.tlvs[255:0] };
            }
            if (meta.tunnel.tlv_words[3:3] == 1) {
                hdr.pushed.tlvs8 = { meta.tunnel.tlvs };
            }
        }
    }
}

#endif
