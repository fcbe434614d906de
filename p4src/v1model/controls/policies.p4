// Picks a segment list for a flow, or decides what an invalid policy does with it.

#ifndef SEGUE_POLICIES_P4
#define SEGUE_POLICIES_P4

#include "../../shared/tables/active_path.p4"
#include "../counters.p4"

control Policies(inout metadata_t meta) {
    apply {
        meta.next = Stage.DONE;
        ActivePathTable.apply(meta);
        if (meta.next == Stage.LIST) {
            meta.list = (bit<4>) ((meta.high_buckets ++ meta.low_buckets)
                >> (meta.flow_hash[31:26] ++ 2w0));
        } else if (meta.may_route == 1) {
            fallbacks.count((bit<8>) Fallback.POLICY_ROUTED);
            meta.next = Stage.ROUTE;
        } else {
            meta.drop = DropReason.POLICY_INVALID;
        }
    }
}

#endif
