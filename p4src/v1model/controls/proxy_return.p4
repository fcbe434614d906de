// Puts what a service returns back on its path: from the static cache, from the dynamic one, or by
// undoing the masquerade.

#ifndef SEGUE_PROXY_RETURN_P4
#define SEGUE_PROXY_RETURN_P4

#include "../../shared/tables/proxy_return.p4"
#include "../checks.p4"
#include "hop.p4"
#include "proxy_cache.p4"

control ProxyReturn(inout headers_t hdr, inout metadata_t meta) {
    apply {
        meta.next = Stage.DONE;
        ProxyReturnTable.apply(meta);
        if (meta.drop != DropReason.NONE) { return; }
        CheckAddresses.apply(hdr, meta);
        if (meta.drop != DropReason.NONE) { return; }

        if (meta.inbound.masqueraded == 1 && meta.kind == PROTOCOL_IPV6
                && meta.chain.srh_offset != 0) {
            bit<8> left = meta.chain.segments_left;
            if (meta.chain.end > meta.length) {
                meta.drop = DropReason.MALFORMED;
            } else if (!hdr.srh.isValid() || left > hdr.srh.last_entry) {
                meta.drop = DropReason.BAD_SRH;
                meta.value = meta.chain.srh_offset + 3;
            } else {
                if (meta.inbound.nat == 1) {
                    hdr.segments[0].sid = hdr.ipv6.destination;
                }
                meta.readdressed = 1;
                hdr.ipv6.destination = hdr.segments[left].sid;
                meta.next = Stage.ROUTE;
            }
        } else if ((meta.inbound.masqueraded == 0 && meta.kind != meta.inbound.inner)
                || (meta.inbound.masqueraded == 1 && (meta.inbound.from_cache == 0
                    || (meta.kind != PROTOCOL_IPV4 && meta.kind != PROTOCOL_IPV6)))) {
            meta.drop = DropReason.WRONG_PAYLOAD;
        } else if (meta.inbound.from_cache == 1) {
            ReadCache.apply(meta);
            if (meta.tunnel.count == 0) {
                meta.drop = DropReason.NO_CACHE;
            } else {
                meta.next = Stage.ENCAPSULATE;
            }
        } else {
            meta.next = Stage.LIST;
        }
        if (meta.next != Stage.DONE) {
            SpendHop.apply(hdr, meta);
        }
    }
}

#endif
