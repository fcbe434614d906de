// End.AS, End.AD and End.AM: carries out what `proxy_choice` chose, and puts what a service returns
// back on its path.

#ifndef SEGUE_PROXY_P4
#define SEGUE_PROXY_P4

#include "../../shared/tables/proxy.p4"
#include "../../shared/tables/proxy_return.p4"

// A Last Entry of 0 to 3: the cache holds four segments.
#define FITS_CACHE 0 &&& 0xfc

control Proxy(inout headers_t hdr, inout metadata_t meta) {
    action refuse(DropReason reason) {
        meta.drop = reason;
        meta.next = Stage.DONE;
    }

    // The hop to a service is counted on the way back.
    action unwrap_to(Stage next) {
        meta.kind = meta.upper;
        meta.strip = Strip.OUTER;
        meta.hop_spent = 1;
        meta.next = next;
    }

    action take_cache() {
        meta.kind = meta.upper;
        meta.strip = Strip.OUTER;
        meta.hop_spent = 0;
        meta.next = Stage.LIST;
    }

    action serve(CacheUse cache) {
        unwrap_to(Stage.SEND);
        meta.cache = cache;
    }

    action masquerade(CacheUse cache) {
        hdr.ipv6.destination = hdr.segment0.sid;
        meta.cache = cache;
        meta.next = Stage.SEND;
    }

    action hand_over() {
        meta.pipe = meta.port[8:7];
        meta.hands_over = 1;
        meta.next = Stage.RECIRCULATE;
    }

    action go_on(Stage next) {
        hdr.ipv6.destination = meta.destination;
        meta.hop_spent = 1;
        meta.next = next;
    }

    @hidden
    table chosen {
        key = {
            meta.outbound.choice: ternary;
            meta.sid.behavior: ternary;
            meta.sid.caching: ternary;
            meta.outbound.strip: ternary;
            meta.readdressed: ternary;
            hdr.srh.last_entry: ternary;
            meta.pipe: ternary;
            meta.port[8:7]: ternary @name("service_pipe");
            meta.sid.backup: ternary;
        }
        actions = { refuse; unwrap_to; serve; masquerade; hand_over; go_on; take_cache; }
        const default_action = refuse(DropReason.SERVICE_DOWN);
        const entries = {
            (Choice.SERVE, Behavior.STATIC_PROXY, _, _, _, _, _, _, _): serve(CacheUse.NONE);
            (Choice.SERVE, _, NOT_CACHING, _, _, _, _, _, _): masquerade(CacheUse.NONE);

            // The packet is in the pipe of the service's port, which holds the cache.
            (Choice.SERVE, Behavior.DYNAMIC_PROXY, CACHING, _, _, FITS_CACHE, 0, 0, _):
                serve(CacheUse.WRITE);
            (Choice.SERVE, _, CACHING, _, _, FITS_CACHE, 0, 0, _): masquerade(CacheUse.WRITE);
            (Choice.SERVE, Behavior.DYNAMIC_PROXY, CACHING, _, _, FITS_CACHE, 1, 1, _):
                serve(CacheUse.WRITE);
            (Choice.SERVE, _, CACHING, _, _, FITS_CACHE, 1, 1, _): masquerade(CacheUse.WRITE);
            (Choice.SERVE, Behavior.DYNAMIC_PROXY, CACHING, _, _, FITS_CACHE, 2, 2, _):
                serve(CacheUse.WRITE);
            (Choice.SERVE, _, CACHING, _, _, FITS_CACHE, 2, 2, _): masquerade(CacheUse.WRITE);
            (Choice.SERVE, Behavior.DYNAMIC_PROXY, CACHING, _, _, FITS_CACHE, 3, 3, _):
                serve(CacheUse.WRITE);
            (Choice.SERVE, _, CACHING, _, _, FITS_CACHE, 3, 3, _): masquerade(CacheUse.WRITE);

            (Choice.SERVE, _, _, _, _, FITS_CACHE, _, _, _): hand_over();
            (Choice.SERVE, _, _, _, _, _, _, _, _): refuse(DropReason.UNCACHEABLE);
            (Choice.DETOUR, _, _, STRIP, _, _, _, _, _): unwrap_to(Stage.LIST);
            (Choice.DETOUR, _, _, _, _, _, _, _, _): go_on(Stage.LIST);
            (Choice.REDIRECT, _, _, _, READDRESSED, _, _, _, _): go_on(Stage.ROUTE);
            // A packet at a backup may have no next segment, or the primary as its next one.
            (Choice.BYPASS, _, _, STRIP, NOT_READDRESSED, _, _, _, _): take_cache();
            (Choice.BYPASS, _, _, STRIP, _, _, _, _, BACKUP): take_cache();
            (Choice.BYPASS, _, _, _, READDRESSED, _, _, _, _): go_on(Stage.ROUTE);
        }
    }

    apply {
        if (meta.wanted == 0) {
            go_on(Stage.ROUTE);
        } else {
            ProxyChoiceTable.apply(hdr.ipv6.destination[31:0], meta);
            chosen.apply();
        }
    }
}

control ProxyReturn(inout headers_t hdr, inout metadata_t meta) {
    action refuse(DropReason reason) {
        meta.drop = reason;
        meta.value = AT_SEGMENTS_LEFT;
        meta.next = Stage.DONE;
    }

    action from_list() {
        meta.next = Stage.LIST;
    }

    action from_cache() {
        meta.cache = CacheUse.READ;
        meta.next = Stage.ENCAPSULATE;
        hdr.pushed.ipv6.setValid();
        hdr.pushed.srh.setValid();
        hdr.pushed.segment0.setValid();
        hdr.pushed.segment1.setValid();
        hdr.pushed.segment2.setValid();
        hdr.pushed.segment3.setValid();
    }

    action unmask() {
        hdr.ipv6.destination = meta.current;
        meta.destination = meta.current;
        meta.readdressed = 1;
        meta.next = Stage.ROUTE;
    }

    action translate_and_unmask() {
        hdr.segment0.sid = hdr.ipv6.destination;
        unmask();
    }

    action translate_last() {
        hdr.segment0.sid = hdr.ipv6.destination;
        meta.destination = hdr.ipv6.destination;
        meta.readdressed = 1;
        meta.next = Stage.ROUTE;
    }

    @hidden
    table returned {
        key = {
            meta.inbound.masqueraded: ternary;
            meta.has_current: ternary;
            meta.inbound.nat: ternary;
            meta.segments_left: ternary;
            hdr.srh.isValid(): ternary;
            meta.inbound.from_cache: ternary;
            meta.inbound.inner: ternary;
            meta.kind: ternary;
        }
        actions = {
            refuse; from_list; from_cache; unmask; translate_and_unmask; translate_last;
        }
        const default_action = refuse(DropReason.WRONG_PAYLOAD);
        const entries = {
            (MASQUERADED, HAS_CURRENT, NO_NAT, _, _, _, _, _): unmask();
            (MASQUERADED, HAS_CURRENT, NAT, NO_SEGMENT_LEFT, _, _, _, _): translate_last();
            (MASQUERADED, HAS_CURRENT, NAT, _, _, _, _, _): translate_and_unmask();
            (MASQUERADED, _, _, _, WITH_SRH, _, _, _): refuse(DropReason.BAD_SRH);
            (MASQUERADED, _, _, _, _, FROM_CACHE, _, _): from_cache();
            (NOT_MASQUERADED, _, _, _, _, FROM_CACHE, PROTOCOL_IPV4, PROTOCOL_IPV4): from_cache();
            (NOT_MASQUERADED, _, _, _, _, FROM_CACHE, PROTOCOL_IPV6, PROTOCOL_IPV6): from_cache();
            (NOT_MASQUERADED, _, _, _, _, NOT_FROM_CACHE, PROTOCOL_IPV4, PROTOCOL_IPV4):
                from_list();
            (NOT_MASQUERADED, _, _, _, _, NOT_FROM_CACHE, PROTOCOL_IPV6, PROTOCOL_IPV6):
                from_list();
        }
    }

    apply {
        returned.apply();
    }
}

#endif
