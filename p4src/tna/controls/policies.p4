// From a policy to the segments of one list. The chip has no variable shift, so the flow's hex
// digit is found in `buckets` by a table with a row for each bucket and each of up to 8 lists.

#ifndef SEGUE_POLICIES_P4
#define SEGUE_POLICIES_P4

#include "../../shared/tables/active_path.p4"

#define DIGIT(value, bucket) ((bit<256>) value << 4 * (bucket))
// The rows for one bucket, for 4 buckets from it on, and so on. List 0 needs none.
#define LIST(bucket, list) \
    (bucket, DIGIT(list, bucket)[255:128] &&& DIGIT(15, bucket)[255:128], \
     DIGIT(list, bucket)[127:0] &&& DIGIT(15, bucket)[127:0]): use(list);
#define BUCKET(b) \
    LIST(b, 1) LIST(b, 2) LIST(b, 3) LIST(b, 4) LIST(b, 5) LIST(b, 6) LIST(b, 7)
#define BUCKETS4(b) BUCKET(b) BUCKET(b + 1) BUCKET(b + 2) BUCKET(b + 3)
#define BUCKETS16(b) BUCKETS4(b) BUCKETS4(b + 4) BUCKETS4(b + 8) BUCKETS4(b + 12)

control Policies(inout metadata_t meta) {
    action use(bit<4> chosen) {
        meta.list = chosen;
    }

    @hidden
    table pick_list {
        key = {
            meta.flow_hash[31:26]: ternary @name("bucket");
            meta.high_buckets: ternary;
            meta.low_buckets: ternary;
        }
        actions = { use; }
        const default_action = use(0);
        const entries = { BUCKETS16(0) BUCKETS16(16) BUCKETS16(32) BUCKETS16(48) }
    }

    apply {
        ActivePathTable.apply(meta);
        if (meta.next == Stage.LIST) {
            pick_list.apply();
        } else if (meta.may_route == 1) {
            meta.fell_back = 1;
            meta.fallback = Fallback.POLICY_ROUTED;
            meta.next = Stage.ROUTE;
        } else {
            meta.drop = DropReason.POLICY_INVALID;
        }
    }
}

control SegmentLists(inout headers_t hdr, inout metadata_t meta) {
    @name(".segment_list_counter") ENTRY_COUNTER segment_list_counter;

    // As on bmv2, but `segments` is narrower. The last `count` of the four are in use.
    @name(".push_segments")
    action push_segments(@format(IPV6_ADDRESS) ipv6_address_t source,
                         @format(IPV6_ADDRESS) ipv6_address_t destination, bit<8> segments_left,
                         bit<8> count, @format(IPV6_LIST) bit<512> segments, port_t port) {
        segment_list_counter.count();
        hdr.pushed.ipv6.setValid();
        hdr.pushed.ipv6.source = source;
        hdr.pushed.ipv6.destination = destination;
        hdr.pushed.srh.setValid();
        hdr.pushed.srh.segments_left = segments_left;
        hdr.pushed.segment0 = { segments[511:384] };
        hdr.pushed.segment1 = { segments[383:256] };
        hdr.pushed.segment2 = { segments[255:128] };
        hdr.pushed.segment3 = { segments[127:0] };
        meta.tunnel.count = count;
        meta.port = port;
        meta.next = Stage.ENCAPSULATE;
    }

    @name(".no_list")
    action no_list() {
        meta.drop = DropReason.BAD_ENTRY;
    }

    @name(".segment_list") @id(16)
    table segment_list {
        key = {
            meta.path: exact @name("path");
            meta.list: exact @name("list");
            meta.reduced: exact @name("reduced");
        }
        actions = { push_segments; @defaultonly no_list; }
        const default_action = no_list;
        counters = segment_list_counter;
        size = LIST_TABLE_SIZE;
    }

    apply {
        segment_list.apply();
    }
}

#endif
