// Recognises this node's SIDs and addresses, and runs the behaviors of RFC 8986 and RFC 9800. Any
// other packet is in transit, and this node does not read its extension headers.

#ifndef SEGUE_ENDPOINT_P4
#define SEGUE_ENDPOINT_P4

#include "../../shared/tables/my_sid.p4"
#include "../checks.p4"
#include "oam.p4"
#include "srh.p4"

control Endpoint(inout headers_t hdr, inout metadata_t meta) {
    apply {
        meta.sid_address = hdr.ipv6.destination;
        if (meta.unwrapped_for != 0) { meta.sid_address = meta.unwrapped_for; }
        MySidTable.apply(meta.sid_address, meta);
        if (meta.sid.behavior == Behavior.TRANSIT) {
            meta.next = Stage.STEER;
            return;
        }
        meta.next = Stage.DONE;
        bool is_address = meta.sid.behavior == Behavior.NODE_ADDRESS
            || meta.sid.behavior == Behavior.GATEWAY_ADDRESS;
        if (!is_address && UNROUTABLE_IPV6(hdr.ipv6.source)) {
            meta.drop = DropReason.BAD_ADDRESS;
            return;
        }

        // RFC 9800, 4.1.1: while the argument holds more CSIDs, no extension header is read.
        if (meta.sid.csid_bits != 0) {
            bit<8> block = meta.sid.block_bits;
            ipv6_address_t argument = (hdr.ipv6.destination << block) << meta.sid.csid_bits;
            if (argument != 0) {
                if (hdr.ipv6.hop_limit <= 1) {
                    meta.drop = DropReason.HOP_LIMIT;
                    return;
                }
                ipv6_address_t after_block = ~128w0 >> block;
                hdr.ipv6.destination = (hdr.ipv6.destination & ~after_block) | (argument >> block);
                hdr.ipv6.hop_limit = hdr.ipv6.hop_limit - 1;
                meta.hop_spent = 1;
                meta.readdressed = 1;
                meta.foreign_vrf = 1;
                meta.vrf = meta.sid.vrf;
                meta.next = meta.sid.onward;
                return;
            }
        }

        if (meta.chain.end > meta.length) {
            meta.drop = DropReason.MALFORMED;
            return;
        }
        if (meta.chain.segments_left != 0) {
            if (is_address) {
                // RFC 8754, 4.3.2.
                meta.drop = DropReason.ROUTING_TYPE;
                meta.value = meta.chain.srh_offset + 2;
                return;
            }
            if (meta.sid.behavior == Behavior.DECAPSULATE) {
                meta.drop = DropReason.BAD_SRH;
                meta.value = meta.chain.srh_offset + 3;
                return;
            }
            if (hdr.ipv6.hop_limit <= 1) {
                meta.drop = DropReason.HOP_LIMIT;
                return;
            }
        }
        // A fault behind an SRH with segments left matters only to a proxy: it needs the payload.
        if (meta.chain.problem != DropReason.NONE
                && (meta.chain.segments_left == 0 || !hdr.srh.isValid()
                    || meta.sid.onward == Stage.PROXY)) {
            meta.drop = meta.chain.problem;
            meta.value = meta.chain.pointer;
            return;
        }
        if (meta.sid.onward == Stage.PROXY || meta.sid.onward == Stage.POLICY
                || meta.sid.onward == Stage.RELAY) {
            Oam.apply(hdr, meta);
        }
        if (meta.sid.onward == Stage.PROXY
                || (meta.sid.onward == Stage.RELAY && meta.sid_address != meta.sid.relay_sid)) {
            meta.next = meta.sid.onward;
            return;
        }

        if (meta.chain.segments_left != 0) {
            NextSegment.apply(hdr, meta);
            if (meta.sid.psp == 1 && hdr.srh.segments_left == 0) {
                PopSrh.apply(hdr, meta);
            }
            if (meta.sid.usp == 1 && hdr.spent_srh.isValid()) {
                PopSpentSrh.apply(hdr, meta);
            }
            meta.foreign_vrf = 1;
            meta.vrf = meta.sid.vrf;
            meta.next = meta.sid.onward;
            return;
        }

        NotePathSegment.apply(hdr, meta);
        if ((meta.chain.upper == PROTOCOL_IPV4 && meta.sid.takes_ipv4 == 1)
                || (meta.chain.upper == PROTOCOL_IPV6 && meta.sid.takes_ipv6 == 1)
                || (meta.chain.upper == PROTOCOL_ETHERNET && meta.sid.takes_ethernet == 1)) {
            meta.vrf = meta.sid.vrf;
            meta.hop_spent = 0;
            meta.after_decapsulation = Stage.STEER;
            if (meta.sid.takes_ethernet == 1) { meta.after_decapsulation = Stage.SEND; }
            meta.next = Stage.DECAPSULATE;
        } else if (meta.sid.usp == 1 && hdr.srh.isValid()) {
            PopSrh.apply(hdr, meta);
            meta.next = Stage.RECIRCULATE;
        } else {
            meta.next = Stage.LOCAL;
        }
    }
}

#endif
