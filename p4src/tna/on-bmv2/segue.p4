// The Tofino program's parser and pipeline in a bmv2 shell. That tests their logic without a chip.
// It proves nothing about ../segue.p4, ../externs.p4 and ../overlays.p4.

#include <core.p4>
#include <v1model.p4>

#include "../packet.p4"
#include "externs.p4"
#include "../parser.p4"
#include "../pipeline.p4"

const port_t CPU_PORT = 510;
const bit<8> KEPT = 1;

// What the chip carries in a resubmission's ticket, or knows from the port of a pass.
struct shell_t {
    @field_list(KEPT) PuntReason punt;
    @field_list(KEPT) DropReason cause;
    @field_list(KEPT) bit<16> port;
    @field_list(KEPT) vrf_t vrf;
    @field_list(KEPT) bit<16> offset;
    @field_list(KEPT) bit<16> value;
    @field_list(KEPT) bit<1> from_controller;
    @field_list(KEPT) bit<1> recirculated;
    @field_list(KEPT) bit<2> pipe;
    metadata_t meta;
}

// Every header starts invalid.
@noWarn("uninitialized-use")
parser SegueParser(packet_in packet, out headers_t hdr, inout shell_t shell,
                   inout standard_metadata_t standard) {
    state start {
        transition select(shell.recirculated, shell.from_controller, standard.ingress_port) {
            (1, _, _): recirculated;
            (_, 1, _): from_controller;
            (_, _, CPU_PORT): from_controller;
            default: frame;
        }
    }

    state recirculated {
        packet.extract(hdr.pass);
        transition frame;
    }

    state from_controller {
        shell.from_controller = 1;
        packet.extract(hdr.packet_out);
        transition frame;
    }

    state frame {
        Frame.apply(packet, hdr, shell.meta);
        transition accept;
    }
}

control VerifyChecksums(inout headers_t hdr, inout shell_t shell) {
    apply {
        verify_checksum(hdr.ipv4.isValid(), {
            hdr.ipv4.version, hdr.ipv4.header_words, hdr.ipv4.traffic_class, hdr.ipv4.total_length,
            hdr.ipv4.identification, hdr.ipv4.flags, hdr.ipv4.more_fragments,
            hdr.ipv4.fragment_offset, hdr.ipv4.ttl, hdr.ipv4.protocol, hdr.ipv4.source,
            hdr.ipv4.destination
        }, hdr.ipv4.checksum, HashAlgorithm.csum16);
    }
}

control SegueIngress(inout headers_t hdr, inout shell_t shell, inout standard_metadata_t standard) {
    apply {
        mark_to_drop(standard);
        if (standard.parser_error != error.NoError) { return; }
        if (shell.punt != PuntReason.NONE) {
            hdr.packet_in = {
                reason = shell.punt,
                cause = shell.cause,
                port = shell.port,
                vrf = (bit<16>) shell.vrf,
                offset = shell.offset,
                value = shell.value,
                address = 0
            };
        } else if (shell.recirculated == 0 && shell.from_controller == 0) {
            shell.pipe = standard.ingress_port[8:7];
        }
        shell.meta.pipe = shell.pipe;
        shell.meta.bad_checksum = standard.checksum_error;
        // The clock counts microseconds from the start, and a fresh register holds 0.
        shell.meta.epoch = standard.ingress_global_timestamp[37:22] + 1;
        SeguePipeline.apply(standard.ingress_port, hdr, shell.meta);
        if (shell.meta.verdict == Verdict.SEND) {
            standard.egress_spec = shell.meta.port;
        } else if (shell.meta.verdict == Verdict.RECIRCULATE) {
            shell.recirculated = 1;
            shell.pipe = shell.meta.pipe;
            standard.egress_spec = 0;
        } else if (shell.meta.verdict == Verdict.RESUBMIT) {
            shell.punt = shell.meta.punt;
            shell.cause = shell.meta.drop;
            shell.port = shell.meta.ingress_port;
            shell.vrf = shell.meta.vrf;
            shell.offset = shell.meta.offset;
            shell.value = shell.meta.value;
            resubmit_preserving_field_list(KEPT);
        }
    }
}

control SegueEgress(inout headers_t hdr, inout shell_t shell, inout standard_metadata_t standard) {
    apply {
        if (hdr.pass.isValid()) {
            recirculate_preserving_field_list(KEPT);
        }
    }
}

control UpdateChecksums(inout headers_t hdr, inout shell_t shell) {
    apply {}
}

control SegueDeparser(packet_out packet, in headers_t hdr) {
    apply {
        packet.emit(hdr);
    }
}

V1Switch(SegueParser(), VerifyChecksums(), SegueIngress(), SegueEgress(), UpdateChecksums(),
         SegueDeparser()) main;
