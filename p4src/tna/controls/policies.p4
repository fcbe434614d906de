// From a policy to the segments of one list. The chip has no variable shift, so the flow's hex
// digit is found in `buckets` by a table with a row for each bucket and each of up to 8 lists.

#ifndef SEGUE_POLICIES_P4
#define SEGUE_POLICIES_P4

#include "../../shared/tables/active_path.p4"

// The table has 448 rows and P4 cannot compute rows, so macros write them. List 0 needs none.
#define DIGIT(value, bucket) ((bit<256>) value << 4 * (bucket))
#define ROW(bucket, list) \
    (bucket, DIGIT(list, bucket)[255:128] &&& DIGIT(15, bucket)[255:128], \
     DIGIT(list, bucket)[127:0] &&& DIGIT(15, bucket)[127:0]): use(list);
#define BUCKET(b) ROW(b, 1) ROW(b, 2) ROW(b, 3) ROW(b, 4) ROW(b, 5) ROW(b, 6) ROW(b, 7)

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
        const entries = {
            BUCKET(0) BUCKET(1) BUCKET(2) BUCKET(3) BUCKET(4) BUCKET(5) BUCKET(6) BUCKET(7)
            BUCKET(8) BUCKET(9) BUCKET(10) BUCKET(11) BUCKET(12) BUCKET(13) BUCKET(14) BUCKET(15)
            BUCKET(16) BUCKET(17) BUCKET(18) BUCKET(19) BUCKET(20) BUCKET(21) BUCKET(22) BUCKET(23)
            BUCKET(24) BUCKET(25) BUCKET(26) BUCKET(27) BUCKET(28) BUCKET(29) BUCKET(30) BUCKET(31)
            BUCKET(32) BUCKET(33) BUCKET(34) BUCKET(35) BUCKET(36) BUCKET(37) BUCKET(38) BUCKET(39)
            BUCKET(40) BUCKET(41) BUCKET(42) BUCKET(43) BUCKET(44) BUCKET(45) BUCKET(46) BUCKET(47)
            BUCKET(48) BUCKET(49) BUCKET(50) BUCKET(51) BUCKET(52) BUCKET(53) BUCKET(54) BUCKET(55)
            BUCKET(56) BUCKET(57) BUCKET(58) BUCKET(59) BUCKET(60) BUCKET(61) BUCKET(62) BUCKET(63)
        }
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
