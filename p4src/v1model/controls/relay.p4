// End.B6.Encaps.Relay: gives each upstream source a tunnel source of its own, and hands what comes
// back to that address to the controller, with the source that it stands for.
//
// The controller allocates arguments, so a new source's first packet is punted. Its slot then stays
// "asked" until the controller answers or sends a tick, and meanwhile the source's packets flow as
// plain End.B6.Encaps. An absent controller sends no ticks, so a source loses one packet at most.

#ifndef SEGUE_RELAY_P4
#define SEGUE_RELAY_P4

#include "../../shared/tables/relay.p4"
#include "../counters.p4"
#include "punt_window.p4"

register<bit<32>, bit<1>>(1) relay_ticks;
// The count of ticks, plus one, when the slot last asked.
register<bit<32>, bit<32>>(RELAY_QUESTION_SLOTS) relay_asked;

control RelayTick() {
    apply {
        bit<32> ticks;
        relay_ticks.read(ticks, 0);
        relay_ticks.write(0, ticks + 1);
    }
}

control Relay(in headers_t hdr, inout metadata_t meta) {
    apply {
        // The endpoint stage moves on to the next segment only when the argument is 0.
        if (meta.readdressed == 0) {
            meta.next = Stage.DONE;
            RelayArgumentTable.apply(hdr, meta);
            return;
        }
        meta.next = Stage.POLICY;
        RelaySourceTable.apply(hdr, meta);
        if (meta.mapped == 1 && meta.resumed == 0) { return; }

        bit<32> slot;
        hash(slot, HashAlgorithm.crc32, 32w0, { meta.sid.relay_sid ++ hdr.ipv6.source },
             RELAY_QUESTION_SLOTS);
        if (meta.mapped == 1) {
            relay_asked.write(slot, 0);
            return;
        }
        bit<32> ticks;
        bit<32> asked;
        relay_ticks.read(ticks, 0);
        relay_asked.read(asked, slot);
        // What came from the controller is never sent back to it.
        if (meta.resumed == 0 && meta.originated == 0 && asked != ticks + 1) {
            bit<2> color;
            punt_meter.execute_meter((bit<8>) PuntReason.RELAY_SOURCE, color);
            bool admitted = color != METER_RED;
            PuntWindow.apply(meta, PuntReason.RELAY_SOURCE, admitted);
            if (admitted) {
                relay_asked.write(slot, ticks + 1);
                meta.punt = PuntReason.RELAY_SOURCE;
                meta.next = Stage.DONE;
                return;
            }
        }
        fallbacks.count((bit<8>) Fallback.RELAY_UNMAPPED);
    }
}

#endif
