// Picks one of a group's ports for a flow.

#ifndef SEGUE_GROUPS_P4
#define SEGUE_GROUPS_P4

#include "../../shared/tables/next_hops.p4"
#include "../packet.p4"

control Groups(inout metadata_t meta) {
    apply {
        meta.next = Stage.SEND;
        NextHopsTable.apply(meta);
        if (meta.port == 0 && meta.next == Stage.SEND) {
            bit<32> mixed = meta.flow_hash * meta.spread.seed;
            bit<12> scaled = (bit<12>) mixed[31:24] * (bit<12>) meta.spread.count;
            bit<72> ports = meta.spread.port7 ++ meta.spread.port6 ++ meta.spread.port5
                ++ meta.spread.port4 ++ meta.spread.port3 ++ meta.spread.port2
                ++ meta.spread.port1 ++ meta.spread.port0;
            meta.port = (port_t) (ports >> ((bit<8>) scaled[11:8] * 9));
        }
    }
}

#endif
