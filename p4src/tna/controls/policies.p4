// From a policy to the segments of one list. The chip has no variable shift, so the flow's hex digit
// is picked from `buckets` in two steps: its word, then its place in that word.

#ifndef SEGUE_POLICIES_P4
#define SEGUE_POLICIES_P4

#include "../../shared/tables/active_path.p4"

#define EIGHT(X) X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7)
#define WORD_ACTION(i) action word##i() { word = meta.buckets[32 * i + 31:32 * i]; }
#define WORD_NAME(i) word##i;
#define WORD_ROW(i) i: word##i();
#define DIGIT_ACTION(i) action digit##i() { meta.list = word[4 * i + 3:4 * i]; }
#define DIGIT_NAME(i) digit##i;
#define DIGIT_ROW(i) i: digit##i();

control Policies(inout metadata_t meta) {
    bit<32> word = 0;

    EIGHT(WORD_ACTION)
    EIGHT(DIGIT_ACTION)

    @hidden
    table pick_word {
        key = { meta.flow_hash[31:29]: exact; }
        actions = { EIGHT(WORD_NAME) }
        const default_action = word0;
        const entries = { EIGHT(WORD_ROW) }
    }

    @hidden
    table pick_digit {
        key = { meta.flow_hash[28:26]: exact; }
        actions = { EIGHT(DIGIT_NAME) }
        const default_action = digit0;
        const entries = { EIGHT(DIGIT_ROW) }
    }

    apply {
        ActivePathTable.apply(meta);
        if (meta.next == Stage.LIST) {
            pick_word.apply();
            pick_digit.apply();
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

    @name(".segment_list")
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
