// End.B6.Encaps.Relay on the way into the tunnel. Each pipe has registers of its own, which the
// controller's ticks would not reach, so the clock limits the punts instead: a source with no
// argument is punted at most every 4.3 s, and otherwise flows as plain End.B6.Encaps.

#ifndef SEGUE_RELAY_P4
#define SEGUE_RELAY_P4

#include "../../shared/tables/relay.p4"

control Relay(in headers_t hdr, inout metadata_t meta) {
    apply {
        RelaySourceTable.apply(hdr, meta);
        if (meta.mapped == 0) {
            meta.fell_back = 1;
            meta.fallback = Fallback.RELAY_UNMAPPED;
            // What came from the controller is never sent back to it.
            if (meta.resumed == 0 && meta.originated == 0) {
                AskOnceAnEpoch.apply(hdr.ipv6.source, meta);
            }
        }
    }
}

#endif
