// One CRC-32 for each pass, of the outermost IP header as it arrived. Ports count only when they
// follow that header directly, so the fragments of a packet stay together, and a tunnel is hashed
// by its flow label (RFC 6438).
//
// Inputs are joined into one value, since p4c copies each member of a list to a field of its own.

#ifndef SEGUE_FLOW_HASH_P4
#define SEGUE_FLOW_HASH_P4

#include "../packet.p4"

const bit<64> HASH_RANGE = 1 << 32;
const bit<32> GOLDEN_RATIO = 0x9e3779b1;

control FlowHash(in headers_t hdr, inout metadata_t meta) {
    apply {
        bit<32> ports = 0;
        if (meta.kind == PROTOCOL_IPV6 || (meta.kind == PROTOCOL_ETHERNET && hdr.ipv6.isValid())) {
            if (hdr.transport.isValid() && hdr.ipv6.payload_length >= 8
                    && (hdr.ipv6.next_header == PROTOCOL_UDP
                        || hdr.ipv6.next_header == PROTOCOL_TCP)) {
                ports = hdr.transport.source_port ++ hdr.transport.destination_port;
            }
            hash(meta.flow_hash, HashAlgorithm.crc32, 32w0,
                 { hdr.ipv6.source ++ hdr.ipv6.destination ++ 4w0 ++ hdr.ipv6.flow_label ++ ports },
                 HASH_RANGE);
        } else if (hdr.ipv4.isValid() && meta.length >= meta.chain.end + 20) {
            bit<16> ports_end = ((bit<16>) hdr.ipv4.header_words << 2) + 8;
            if (hdr.transport.isValid() && hdr.ipv4.total_length >= ports_end
                    && meta.length >= meta.chain.end + ports_end) {
                ports = hdr.transport.source_port ++ hdr.transport.destination_port;
            }
            hash(meta.flow_hash, HashAlgorithm.crc32, 32w0,
                 { hdr.ipv4.source ++ hdr.ipv4.destination ++ hdr.ipv4.protocol ++ ports },
                 HASH_RANGE);
        } else if (hdr.inner_ipv6.isValid() && meta.length >= meta.chain.end + 40) {
            if (hdr.transport.isValid() && hdr.inner_ipv6.payload_length >= 8
                    && meta.length >= meta.chain.end + 48) {
                ports = hdr.transport.source_port ++ hdr.transport.destination_port;
            }
            hash(meta.flow_hash, HashAlgorithm.crc32, 32w0,
                 { hdr.inner_ipv6.source ++ hdr.inner_ipv6.destination ++ 4w0
                   ++ hdr.inner_ipv6.flow_label ++ ports }, HASH_RANGE);
        } else if (meta.kind == PROTOCOL_MPLS) {
            label_t second = hdr.next_mpls.isValid() ? hdr.next_mpls.label : 0;
            hash(meta.flow_hash, HashAlgorithm.crc32, 32w0, { hdr.mpls.label ++ second },
                 HASH_RANGE);
        } else {
            hash(meta.flow_hash, HashAlgorithm.crc32, 32w0,
                 { hdr.ethernet.destination ++ hdr.ethernet.source }, HASH_RANGE);
        }
        // A CRC is linear, so adjacent ports would share their top bits, and with them one list.
        meta.flow_hash = meta.flow_hash * GOLDEN_RATIO;
    }
}

#endif
