// Segue for Tofino 2: the shell that ties the pipeline to the chip's ports, resubmission and
// recirculation. docs/tofino.md has its limits.

#include <core.p4>
#if __TARGET_TOFINO__ == 2
#include <t2na.p4>
#else
#include <tna.p4>
#endif

#include "packet.p4"
#include "externs.p4"
#include "parser.p4"
#include "pipeline.p4"

// Each pipe's own, and 0 to 5 of the first pipe are the CPU's.
const bit<7> RECIRCULATION_PORT = 6;
const ResubmitType_t PUNT = 1;

// What a punt's first pass tells its second.
header ticket_t {
    PuntReason reason;
    DropReason cause;
    bit<16> port;
    @padding bit<4> padding;
    vrf_t vrf;
    bit<16> offset;
    bit<16> value;
}

parser SegueParser(packet_in packet, out headers_t hdr, out metadata_t meta,
                   out ingress_intrinsic_metadata_t chip) {
    state start {
        packet.extract(chip);
        transition select(chip.resubmit_flag) {
            1: resubmitted;
            default: arrived;
        }
    }

    state resubmitted {
        ticket_t ticket = packet.lookahead<ticket_t>();
        hdr.packet_in.setValid();
        hdr.packet_in.reason = ticket.reason;
        hdr.packet_in.cause = ticket.cause;
        hdr.packet_in.port = ticket.port;
        hdr.packet_in.vrf[11:0] = ticket.vrf;
        hdr.packet_in.offset = ticket.offset;
        hdr.packet_in.value = ticket.value;
        transition arrived;
    }

    state arrived {
        packet.advance(PORT_METADATA_SIZE);
        transition select(chip.ingress_port) {
            (port_t) RECIRCULATION_PORT &&& 0x7f: recirculated;
            0 &&& 0x1f8: from_controller;
            default: frame;
        }
    }

    state recirculated {
        packet.extract(hdr.pass);
        transition frame;
    }

    state from_controller {
        packet.extract(hdr.packet_out);
        transition frame;
    }

    state frame {
        Frame.apply(packet, hdr, meta);
        transition accept;
    }
}

// Metadata starts at 0 even where it shares a container.
@pa_auto_init_metadata
control SegueIngress(inout headers_t hdr, inout metadata_t meta,
                     in ingress_intrinsic_metadata_t chip,
                     in ingress_intrinsic_metadata_from_parser_t from_parser,
                     inout ingress_intrinsic_metadata_for_deparser_t deparser,
                     inout ingress_intrinsic_metadata_for_tm_t queues) {
    apply {
        meta.pipe = chip.ingress_port[8:7];
        // The clock counts nanoseconds.
        meta.second = from_parser.global_tstamp[37:30];
        SeguePipeline.apply(chip.ingress_port, hdr, meta);
        queues.bypass_egress = 1;
        if (meta.verdict == Verdict.SEND) {
            queues.ucast_egress_port = meta.port;
        } else if (meta.verdict == Verdict.RECIRCULATE) {
            queues.ucast_egress_port = meta.pipe ++ RECIRCULATION_PORT;
        } else if (meta.verdict == Verdict.RESUBMIT) {
            deparser.resubmit_type = PUNT;
        } else {
            deparser.drop_ctl = 1;
        }
    }
}

control SegueDeparser(packet_out packet, inout headers_t hdr, in metadata_t meta,
                      in ingress_intrinsic_metadata_for_deparser_t deparser) {
    Resubmit(PUNT) resubmit;

    apply {
        if (deparser.resubmit_type == PUNT) {
            resubmit.emit<ticket_t>(
                { meta.punt, meta.drop, meta.ingress_port, 0, meta.vrf, meta.offset, meta.value });
        }
        packet.emit(hdr);
    }
}

// Every packet bypasses egress.
struct nothing_t {}

parser NoParser(packet_in packet, out nothing_t hdr, out nothing_t meta,
                out egress_intrinsic_metadata_t chip) {
    state start {
        packet.extract(chip);
        transition accept;
    }
}

control NoEgress(inout nothing_t hdr, inout nothing_t meta, in egress_intrinsic_metadata_t chip,
                 in egress_intrinsic_metadata_from_parser_t from_parser,
                 inout egress_intrinsic_metadata_for_deparser_t deparser,
                 inout egress_intrinsic_metadata_for_output_port_t port) {
    apply {}
}

control NoDeparser(packet_out packet, inout nothing_t hdr, in nothing_t meta,
                   in egress_intrinsic_metadata_for_deparser_t deparser) {
    apply {}
}

Pipeline(SegueParser(), SegueIngress(), SegueDeparser(), NoParser(), NoEgress(), NoDeparser()) pipe;

@pkginfo(name = "segue")
Switch(pipe) main;
