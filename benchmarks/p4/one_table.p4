// A minimal program for bmv2: one header and one exact match. Its packet rate
// is the ceiling for Segue's program.

#include <core.p4>
#include <v1model.p4>

header ethernet_t {
    bit<48> destination;
    bit<48> source;
    bit<16> ether_type;
}

struct headers_t { ethernet_t ethernet; }
struct metadata_t {}

parser Parse(packet_in packet, out headers_t hdr, inout metadata_t meta,
             inout standard_metadata_t standard) {
    state start {
        packet.extract(hdr.ethernet);
        transition accept;
    }
}

control Forward(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t standard) {
    action to_port(bit<9> port) { standard.egress_spec = port; }

    table by_type {
        key = { hdr.ethernet.ether_type: exact; }
        actions = { to_port; }
        const entries = {
            0x0800: to_port(2);
            0x86dd: to_port(2);
        }
    }

    apply { by_type.apply(); }
}

control NoEgress(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t standard) {
    apply {}
}

control NoChecksums(inout headers_t hdr, inout metadata_t meta) {
    apply {}
}

control Deparse(packet_out packet, in headers_t hdr) {
    apply { packet.emit(hdr.ethernet); }
}

V1Switch(Parse(), NoChecksums(), Forward(), NoEgress(), NoChecksums(), Deparse()) main;
