// The dynamic proxy's cache, learned in the data plane: the addresses, Segments Left and up to four
// segments last sent to each attachment. A stateful unit holds 64 bits, so it takes thirteen.

#ifndef SEGUE_PROXY_CACHE_P4
#define SEGUE_PROXY_CACHE_P4

#define CACHE_ADDRESS(name, from, to) \
    name##_high.apply(meta, from[127:96], from[95:64], to[127:96], to[95:64]); \
    name##_low.apply(meta, from[63:32], from[31:0], to[63:32], to[31:0]);
#define ADDRESS_CELLS(name) CacheCell() name##_high; CacheCell() name##_low;

control ProxyCache(inout headers_t hdr, inout metadata_t meta) {
    ADDRESS_CELLS(source)
    ADDRESS_CELLS(destination)
    ADDRESS_CELLS(segment0)
    ADDRESS_CELLS(segment1)
    ADDRESS_CELLS(segment2)
    ADDRESS_CELLS(segment3)

    apply {
        CacheCounts.apply(meta, hdr.srh.segments_left, hdr.srh.last_entry,
                          hdr.pushed.srh.segments_left);
        CACHE_ADDRESS(source, hdr.ipv6.source, hdr.pushed.ipv6.source)
        CACHE_ADDRESS(destination, meta.destination, hdr.pushed.ipv6.destination)
        CACHE_ADDRESS(segment0, hdr.segment0.sid, hdr.pushed.segment0.sid)
        CACHE_ADDRESS(segment1, hdr.segment1.sid, hdr.pushed.segment1.sid)
        CACHE_ADDRESS(segment2, hdr.segment2.sid, hdr.pushed.segment2.sid)
        CACHE_ADDRESS(segment3, hdr.segment3.sid, hdr.pushed.segment3.sid)
    }
}

#endif
