// Counts drops, and sends packets to the controller within a budget for each reason. A drop that
// calls for an ICMP error is punted too, and the controller builds the error.

#ifndef SEGUE_PUNT_P4
#define SEGUE_PUNT_P4

#include "../counters.p4"
#include "punt_window.p4"

control ToController(inout headers_t hdr, in metadata_t meta, inout standard_metadata_t standard) {
    apply {
        hdr.packet_out.setInvalid();
        hdr.packet_in = {
            reason = meta.punt,
            cause = meta.drop,
            port = meta.ingress_port,
            vrf = (bit<16>) meta.vrf,
            offset = meta.offset,
            value = meta.value,
            address = meta.address
        };
        standard.egress_spec = CPU_PORT;
        truncate((bit<32>) (meta.frame_length + PACKET_IN_BYTES));
    }
}

control DropOrPunt(inout headers_t hdr, inout metadata_t meta,
                   inout standard_metadata_t standard) {
    apply {
        mark_to_drop(standard);
        if (meta.drop != DropReason.NONE) {
            drops.count((bit<8>) meta.drop);
            // A node sends itself no errors, and a carried frame has no sender to tell.
            if (meta.originated == 1 || meta.subject_length == 0) { return; }
            if (meta.foreign_vrf == 1) { meta.vrf = 0; }
            switch (meta.drop) {
                DropReason.HOP_LIMIT: { meta.punt = PuntReason.TIME_EXCEEDED; }
                DropReason.TOO_BIG: { meta.punt = PuntReason.TOO_BIG; }
                DropReason.NO_ROUTE: { meta.punt = PuntReason.UNREACHABLE; }
                DropReason.BAD_SRH:
                DropReason.ROUTING_TYPE:
                DropReason.UNKNOWN_OPTION:
                DropReason.HEADER_TOO_BIG:
                DropReason.TOO_MANY_HEADERS:
                DropReason.UPPER_LAYER: { meta.punt = PuntReason.PARAMETER_PROBLEM; }
                default: { return; }
            }
        }

        // The relay meters its own punts, since it forwards a packet that is over budget.
        if (meta.punt != PuntReason.RELAY_SOURCE) {
            bit<2> color;
            punt_meter.execute_meter((bit<8>) meta.punt, color);
            bool admitted = color != METER_RED;
            PuntWindow.apply(meta, meta.punt, admitted);
            if (!admitted) {
                drops.count((bit<8>) DropReason.PUNT_BUDGET);
                return;
            }
        }
        punts.count((bit<8>) meta.punt);
        if (meta.drop != DropReason.NONE || meta.punt == PuntReason.RELAY_SOURCE) {
            // The headers may have been edited, and a resubmission brings back the original.
            resubmit_preserving_field_list(PUNT_PASS);
        } else {
            ToController.apply(hdr, meta, standard);
        }
    }
}

#endif
