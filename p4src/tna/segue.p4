// Segue for Tofino 2: the shell that ties the pipeline to the chip's ports, resubmission and
// recirculation. docs/tofino.md has its limits.

#include <core.p4>
#include <t2na.p4>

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
    bit<16> vrf;
    bit<16> offset;
    bit<16> value;
}

// The chip starts every header invalid and all metadata at 0.
@noWarn("uninitialized-use") @noWarn("uninitialized-out-param")
parser SegueParser(packet_in packet, out headers_t hdr, out metadata_t meta,
                   out ingress_intrinsic_metadata_t chip) {
    state start {
        packet.extract(chip);
        meta.epoch = chip.ingress_mac_tstamp[47:32];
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
        hdr.packet_in.vrf = ticket.vrf;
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

#include "overlays.p4"
control SegueIngress(inout headers_t hdr, inout metadata_t meta,
                     in ingress_intrinsic_metadata_t chip,
                     in ingress_intrinsic_metadata_from_parser_t from_parser,
                     inout ingress_intrinsic_metadata_for_deparser_t deparser,
                     inout ingress_intrinsic_metadata_for_tm_t queues) {
    apply {
        meta.pipe = chip.ingress_port[8:7];
        SeguePipeline.apply(chip.ingress_port, hdr, meta);
        queues.bypass_egress = 1;
        if (!hdr.packet_in.isValid()) {
            meta.punt_vrf = (bit<16>) meta.vrf;
        }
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
                { meta.punt, meta.drop, meta.ingress_port, meta.punt_vrf, meta.offset,
                  meta.value });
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
