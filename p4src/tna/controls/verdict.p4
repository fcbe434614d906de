// Ends a pass. Every punt is resubmitted, which brings back the frame as it came in; the second
// pass meters it and sends it to the controller.

#ifndef SEGUE_VERDICT_P4
#define SEGUE_VERDICT_P4

#define UNDER_8_PASSES 0 &&& 0xf8
const bit<16> FITS_MTU = 0;

control Conclusion(inout headers_t hdr, inout metadata_t meta) {
    action discard() {
        meta.verdict = Verdict.DROP;
    }

    action refuse(DropReason reason) {
        meta.drop = reason;
        discard();
    }

    action punt_as_decided() {
        meta.verdict = Verdict.RESUBMIT;
    }

    action punt(PuntReason reason) {
        meta.punt = reason;
        punt_as_decided();
    }

    action report(DropReason cause, PuntReason reason) {
        meta.drop = cause;
        punt(reason);
    }

    action send() {
        hdr.pass.setInvalid();
        meta.verdict = Verdict.SEND;
    }

    action go_round() {
        meta.verdict = Verdict.RECIRCULATE;
    }

    @hidden
    table verdict {
        key = {
            meta.denied: ternary;
            meta.asks: ternary;
            meta.drop: ternary;
            meta.punt: ternary;
            meta.expired: ternary;
            meta.originated: ternary;
            meta.next: ternary;
            meta.excess: ternary;
            meta.passes: ternary;
        }
        actions = { discard; refuse; punt_as_decided; punt; report; send; go_round; }
        const default_action = discard;
        const entries = {
            (DENIED, _, _, _, _, _, _, _, _): refuse(DropReason.DOMAIN_EDGE);
            (_, ASKS, _, _, _, _, _, _, _): report(DropReason.NONE, PuntReason.RELAY_SOURCE);

            (_, _, DropReason.NONE, PuntReason.NONE, EXPIRED, _, _, _, _):
                report(DropReason.HOP_LIMIT, PuntReason.TIME_EXCEEDED);
            (_, _, DropReason.NONE, PuntReason.NONE, _, _, Stage.SEND, FITS_MTU, _): send();
            (_, _, DropReason.NONE, PuntReason.NONE, _, ORIGINATED, Stage.SEND, _, _):
                refuse(DropReason.TOO_BIG);
            (_, _, DropReason.NONE, PuntReason.NONE, _, _, Stage.SEND, _, _):
                report(DropReason.TOO_BIG, PuntReason.TOO_BIG);
            (_, _, DropReason.NONE, PuntReason.NONE, _, _, Stage.RECIRCULATE, _, UNDER_8_PASSES):
                go_round();
            (_, _, DropReason.NONE, PuntReason.NONE, _, _, Stage.RECIRCULATE, _, _):
                refuse(DropReason.TOO_DEEP);
            (_, _, DropReason.NONE, PuntReason.NONE, _, _, _, _, _): discard();
            (_, _, DropReason.NONE, _, _, _, _, _, _): punt_as_decided();

            // A node sends itself no errors.
            (_, _, _, _, _, ORIGINATED, _, _, _): discard();
            (_, _, DropReason.HOP_LIMIT, _, _, _, _, _, _): punt(PuntReason.TIME_EXCEEDED);
            (_, _, DropReason.NO_ROUTE, _, _, _, _, _, _): punt(PuntReason.UNREACHABLE);
            (_, _, DropReason.BAD_SRH, _, _, _, _, _, _): punt(PuntReason.PARAMETER_PROBLEM);
            (_, _, DropReason.ROUTING_TYPE, _, _, _, _, _, _): punt(PuntReason.PARAMETER_PROBLEM);
            (_, _, DropReason.HEADER_TOO_BIG, _, _, _, _, _, _): punt(PuntReason.PARAMETER_PROBLEM);
            (_, _, DropReason.TOO_MANY_HEADERS, _, _, _, _, _, _):
                punt(PuntReason.PARAMETER_PROBLEM);
            (_, _, DropReason.UPPER_LAYER, _, _, _, _, _, _): punt(PuntReason.PARAMETER_PROBLEM);
        }
    }

    apply {
        verdict.apply();
    }
}

// What the next pass must know.
control NextPass(inout headers_t hdr, in metadata_t meta) {
    apply {
        hdr.pass.setValid();
        hdr.pass.passes = meta.passes + 1;
        hdr.pass.originated = meta.originated;
        hdr.pass.resumed = meta.resumed;
        hdr.pass.hop_spent = meta.hop_spent;
        hdr.pass.handed_over = meta.hands_over;
        hdr.pass.port = meta.ingress_port;
        hdr.pass.vrf = (bit<16>) meta.route_vrf;
    }
}

// The second pass of a punt. The shell has filled `hdr.packet_in`.
control ToController(inout headers_t hdr, inout metadata_t meta) {
    bit<1> over_budget = 0;

    @name(".punt_to")
    action punt_to(port_t port) {
        meta.port = port;
        meta.verdict = Verdict.SEND;
    }

    // The CPU port depends on the platform, so the controller writes it, for each pipe.
    @name(".cpu_port") @id(21)
    SMALL_KEY
    table cpu_port {
        key = { meta.pipe: exact @name("pipe"); }
        actions = { punt_to; @defaultonly NoAction; }
        const default_action = NoAction;
        size = 4;
    }

    apply {
        if (hdr.packet_in.reason == PuntReason.RELAY_MESSAGE) {
            RelayArgumentTable.apply(hdr, meta);
            hdr.packet_in.address = meta.address;
        }
        if (meta.drop == DropReason.NONE) {
            PuntMeter.apply(hdr.packet_in.reason, over_budget);
            if (over_budget == 1) {
                meta.drop = DropReason.PUNT_BUDGET;
            } else {
                CountPunt.apply(hdr.packet_in.reason);
                cpu_port.apply();
            }
        }
    }
}

#endif
