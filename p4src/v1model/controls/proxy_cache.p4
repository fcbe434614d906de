// The dynamic proxy's cache: the IPv6 header and SRH last sent to each attachment. It is written by
// every packet, so it follows any change in the list, with no controller.

#ifndef SEGUE_PROXY_CACHE_P4
#define SEGUE_PROXY_CACHE_P4

#include "../packet.p4"

register<bit<256>, attachment_t>(ATTACHMENT_TABLE_SIZE) cached_addresses;
register<bit<84>, attachment_t>(ATTACHMENT_TABLE_SIZE) cached_fields;
register<segments_t, attachment_t>(ATTACHMENT_TABLE_SIZE) cached_segments;
register<bit<512>, attachment_t>(ATTACHMENT_TABLE_SIZE) cached_tlvs;

// Called once for each entry, since p4c's bmv2 back end has no loops.
control AppendSegment(in segment_t segment, inout segments_t all) {
    apply {
        if (segment.isValid()) { all = (all << 128) | (segments_t) segment.sid; }
    }
}

control WriteCache(in headers_t hdr, inout metadata_t meta) {
    apply {
        if (hdr.before[0].isValid() || hdr.spent_srh.isValid() || hdr.long_tlvs.isValid()
                || hdr.after[0].isValid()) {
            meta.drop = DropReason.UNCACHEABLE;
        } else {
            bit<8> count = hdr.srh.last_entry + 1;
            cached_addresses.write(meta.attachment, hdr.ipv6.source ++ hdr.ipv6.destination);
            cached_fields.write(meta.attachment,
                hdr.ipv6.traffic_class ++ hdr.ipv6.flow_label ++ hdr.ipv6.hop_limit
                ++ hdr.srh.segments_left ++ hdr.srh.flags ++ hdr.srh.tag
                ++ (hdr.srh.length - (count << 1)) ++ count);
            segments_t all = 0;
            AppendSegment.apply(hdr.segments[0], all);
            AppendSegment.apply(hdr.segments[1], all);
            AppendSegment.apply(hdr.segments[2], all);
            AppendSegment.apply(hdr.segments[3], all);
            AppendSegment.apply(hdr.segments[4], all);
            AppendSegment.apply(hdr.segments[5], all);
            AppendSegment.apply(hdr.segments[6], all);
            AppendSegment.apply(hdr.segments[7], all);
            AppendSegment.apply(hdr.segments[8], all);
            AppendSegment.apply(hdr.segments[9], all);
            AppendSegment.apply(hdr.segments[10], all);
            AppendSegment.apply(hdr.segments[11], all);
            AppendSegment.apply(hdr.segments[12], all);
            AppendSegment.apply(hdr.segments[13], all);
            AppendSegment.apply(hdr.segments[14], all);
            AppendSegment.apply(hdr.segments[15], all);
            cached_segments.write(meta.attachment, all);
            cached_tlvs.write(meta.attachment, meta.chain.tlvs);
        }
    }
}

// Leaves `meta.tunnel.count` 0 if nothing has been cached.
control ReadCache(inout metadata_t meta) {
    apply {
        bit<256> addresses;
        bit<84> fields;
        cached_addresses.read(addresses, meta.attachment);
        cached_fields.read(fields, meta.attachment);
        cached_segments.read(meta.tunnel.segments, meta.attachment);
        cached_tlvs.read(meta.tunnel.tlvs, meta.attachment);
        meta.tunnel.source = addresses[255:128];
        meta.tunnel.destination = addresses[127:0];
        meta.tunnel.traffic_class = fields[83:76];
        meta.tunnel.flow_label = fields[75:56];
        meta.tunnel.hop_limit = fields[55:48];
        meta.tunnel.segments_left = fields[47:40];
        meta.tunnel.flags = fields[39:32];
        meta.tunnel.tag = fields[31:16];
        meta.tunnel.tlv_words = fields[15:8];
        meta.tunnel.count = fields[7:0];
    }
}

#endif
