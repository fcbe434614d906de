// Puts what a service returns back on its path: from the static cache, from the dynamic one, or by
// undoing the masquerade.

#ifndef SEGUE_PROXY_RETURN_P4
#define SEGUE_PROXY_RETURN_P4

#include "../checks.p4"
#include "hop.p4"
#include "proxy_cache.p4"

control ProxyReturn(inout headers_t hdr, inout metadata_t meta) {
    bit<8> expected = 0;
    bit<1> masquerades = 0;
    bit<1> translates = 0;
    bit<1> from_cache = 0;

    @name(".proxy_return_counter") direct_counter(CounterType.packets) proxy_return_counter;

    // `inner` is a protocol number. The static cache is list 0 of `path`.
    @name(".return_static")
    action return_static(bit<8> inner, path_t path) {
        expected = inner;
        meta.path = path;
    }

    @name(".return_dynamic")
    action return_dynamic(bit<8> inner) {
        expected = inner;
        from_cache = 1;
    }

    @name(".return_masqueraded")
    action return_masqueraded(bit<1> nat, bit<1> caching) {
        masquerades = 1;
        translates = nat;
        from_cache = caching;
    }

    @name(".no_cache")
    action no_cache() {
        meta.drop = DropReason.NO_CACHE;
    }

    @name(".proxy_return")
    table proxy_return {
        key = { meta.attachment: exact @name("attachment"); }
        actions = { return_static; return_dynamic; return_masqueraded; @defaultonly no_cache; }
        const default_action = no_cache;
        counters = proxy_return_counter;
        size = ATTACHMENT_TABLE_SIZE;
    }

    apply {
        meta.next = Stage.DONE;
        if (!proxy_return.apply().hit) { return; }
        CheckAddresses.apply(hdr, meta);
        if (meta.drop != DropReason.NONE) { return; }

        if (masquerades == 1 && meta.kind == PROTOCOL_IPV6 && meta.chain.srh_offset != 0) {
            bit<8> left = meta.chain.segments_left;
            if (meta.chain.end > meta.length) {
                meta.drop = DropReason.MALFORMED;
            } else if (!hdr.srh.isValid() || left > hdr.srh.last_entry) {
                meta.drop = DropReason.BAD_SRH;
                meta.value = meta.chain.srh_offset + 3;
            } else {
                if (translates == 1) {
                    hdr.segments[0].sid = hdr.ipv6.destination;
                }
                meta.readdressed = 1;
                hdr.ipv6.destination = hdr.segments[left].sid;
                meta.next = Stage.ROUTE;
            }
        } else if (masquerades == 1
                ? from_cache == 0 || (meta.kind != PROTOCOL_IPV4 && meta.kind != PROTOCOL_IPV6)
                : meta.kind != expected) {
            meta.drop = DropReason.WRONG_PAYLOAD;
            return;
        } else if (from_cache == 1) {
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
