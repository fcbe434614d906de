// Pushes a label stack, every label with the TTL of what goes under it.

#ifndef SEGUE_LABEL_PUSH_P4
#define SEGUE_LABEL_PUSH_P4

#include "../packet.p4"

// A 1 in each 32-bit element: multiplying by it repeats a value down the stack.
const labels_t EACH_LABEL = ((1 << 512) - 1) / 0xffffffff;

control LabelPush(inout headers_t hdr, inout metadata_t meta, in bit<8> count, in labels_t labels) {
    apply {
        bit<8> ttl;
        bit<9> bottom = 0x100;
        if (meta.kind == PROTOCOL_IPV4) {
            ttl = hdr.ipv4.ttl;
        } else if (meta.kind == PROTOCOL_IPV6) {
            ttl = hdr.ipv6.hop_limit;
        } else {
            ttl = hdr.mpls.ttl;
            bottom = 0;
        }
        labels_t stack = ((labels & (EACH_LABEL * 0xfffff)) << 12) | (EACH_LABEL * (labels_t) ttl)
            | (labels_t) bottom;
        meta.kind = PROTOCOL_MPLS;
        meta.length = meta.length + ((bit<16>) count << 2);
        if (count[0:0] == 1) {
            hdr.pushed.labels1 = { stack[31:0] };
            stack = stack >> 32;
        }
        if (count[1:1] == 1) {
            hdr.pushed.labels2 = { stack[63:0] };
            stack = stack >> 64;
        }
        if (count[2:2] == 1) {
            hdr.pushed.labels4 = { stack[127:0] };
            stack = stack >> 128;
        }
        if (count[3:3] == 1) {
            hdr.pushed.labels8 = { stack[255:0] };
        }
        if (count[4:4] == 1) {
            hdr.pushed.labels16 = { stack };
        }
    }
}

#endif
