// The dynamic proxy's cache, learned in the data plane: the addresses, Segments Left and up to four
// segments last sent to each attachment. A stateful unit holds 64 bits, so it takes thirteen.

#ifndef SEGUE_PROXY_CACHE_P4
#define SEGUE_PROXY_CACHE_P4

control ProxyCache(inout headers_t hdr, inout metadata_t meta) {
    CacheCell() source_high;
    CacheCell() source_low;
    CacheCell() destination_high;
    CacheCell() destination_low;
    CacheCell() segment0_high;
    CacheCell() segment0_low;
    CacheCell() segment1_high;
    CacheCell() segment1_low;
    CacheCell() segment2_high;
    CacheCell() segment2_low;
    CacheCell() segment3_high;
    CacheCell() segment3_low;

    apply {
        CacheCounts.apply(meta, hdr.srh.segments_left, hdr.srh.last_entry,
                          hdr.pushed.srh.segments_left);
        source_high.apply(meta, hdr.ipv6.source[127:64], hdr.pushed.ipv6.source[127:64]);
        source_low.apply(meta, hdr.ipv6.source[63:0], hdr.pushed.ipv6.source[63:0]);
        destination_high.apply(meta, meta.destination[127:64], hdr.pushed.ipv6.destination[127:64]);
        destination_low.apply(meta, meta.destination[63:0], hdr.pushed.ipv6.destination[63:0]);
        segment0_high.apply(meta, hdr.segment0.sid[127:64], hdr.pushed.segment0.sid[127:64]);
        segment0_low.apply(meta, hdr.segment0.sid[63:0], hdr.pushed.segment0.sid[63:0]);
        segment1_high.apply(meta, hdr.segment1.sid[127:64], hdr.pushed.segment1.sid[127:64]);
        segment1_low.apply(meta, hdr.segment1.sid[63:0], hdr.pushed.segment1.sid[63:0]);
        segment2_high.apply(meta, hdr.segment2.sid[127:64], hdr.pushed.segment2.sid[127:64]);
        segment2_low.apply(meta, hdr.segment2.sid[63:0], hdr.pushed.segment2.sid[63:0]);
        segment3_high.apply(meta, hdr.segment3.sid[127:64], hdr.pushed.segment3.sid[127:64]);
        segment3_low.apply(meta, hdr.segment3.sid[63:0], hdr.pushed.segment3.sid[63:0]);
    }
}

#endif
