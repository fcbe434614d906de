// Bounds what is punted to a controller that has stopped reading. bmv2 would otherwise block on the
// stream, and with that stop forwarding and arbitrating.
//
// The controller sets a window and keeps renewing it. There is none until it does, so a client that
// knows nothing of this gets every punt.

#ifndef SEGUE_PUNT_WINDOW_P4
#define SEGUE_PUNT_WINDOW_P4

#include "../checks.p4"

// A TICK with this `port` renews the window, and its `vrf` is the size in KiB.
const bit<16> RENEW_WINDOW = 1;
// What a packet-in takes on the stream beside its frame.
const bit<32> PUNT_OVERHEAD = 128;

// In bytes. A size of 0 is no window.
register<bit<32>, bit<1>>(1) window_size;
register<bit<32>, bit<1>>(1) window_used;
// Answers to probes that were dropped here while there was a window. The controller must not take
// their absence for a failed path.
register<bit<16>, bit<1>>(1) answers_lost;

control RenewWindow(in bit<16> kibibytes) {
    apply {
        window_size.write(0, (bit<32>) kibibytes << 10);
        window_used.write(0, 0);
        if (kibibytes == 0) { answers_lost.write(0, 0); }
    }
}

// Charges a punt that is `admitted` so far to the window, or refuses it. Other kinds get only part
// of the window, so that they cannot crowd out the answers.
control PuntWindow(inout metadata_t meta, in PuntReason reason, inout bool admitted) {
    apply {
        bit<32> limit;
        window_size.read(limit, 0);
        // A controller that resumes a packet is reading.
        if (limit != 0 && meta.resumed == 0) {
            if (reason == PuntReason.SBFD_REQUEST) {
                limit = limit - (limit >> 2);
            } else if (!IS_ANSWER(reason)) {
                limit = limit >> 1;
            }
            bit<32> used;
            window_used.read(used, 0);
            used = used + (bit<32>) meta.frame_length + PUNT_OVERHEAD;
            if (used > limit) { admitted = false; }
            bit<16> lost;
            answers_lost.read(lost, 0);
            if (admitted) {
                window_used.write(0, used);
                if (reason == PuntReason.BFD && meta.originated == 1) { meta.value = lost; }
            } else if (IS_ANSWER(reason)) {
                answers_lost.write(0, lost + 1);
            }
        }
    }
}

#endif
