// Decides whether an IP packet goes into a policy, is routed, or has its port already.

#ifndef SEGUE_STEERING_P4
#define SEGUE_STEERING_P4

#include "../../shared/tables/steering.p4"
#include "hop.p4"

control Steering(in headers_t hdr, inout metadata_t meta) {
    apply {
        CheckAddresses.apply(hdr, meta);
        if (meta.drop != DropReason.NONE) {
            meta.next = Stage.DONE;
        } else if (meta.port != 0) {
            // A cross-connect has named the port already.
            meta.next = Stage.SEND;
        } else {
            meta.destination = hdr.ipv6.destination;
            SteeringTables.apply(hdr, meta);
        }
    }
}

#endif
