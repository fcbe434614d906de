// End.AS, End.AD and End.AM: carries out what `proxy_choice` chose, and puts what a service returns
// back on its path.

#ifndef SEGUE_PROXY_P4
#define SEGUE_PROXY_P4

#include "../../shared/tables/proxy.p4"
#include "../../shared/tables/proxy_return.p4"

// The rows for a packet that is in the pipe of the service's port, where its cache is.
#define IN_PIPE(pipe) \
    (Choice.SERVE, Behavior.DYNAMIC_PROXY, 1, _, _, 0 &&& 0xfc, pipe, pipe, _): \
        serve(CacheUse.WRITE); \
    (Choice.SERVE, _, 1, _, _, 0 &&& 0xfc, pipe, pipe, _): masquerade(CacheUse.WRITE);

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
            (Choice.SERVE, _, 0, _, _, _, _, _, _): masquerade(CacheUse.NONE);
            IN_PIPE(0) IN_PIPE(1) IN_PIPE(2) IN_PIPE(3)
            (Choice.SERVE, _, _, _, _, 0 &&& 0xfc, _, _, _): hand_over();
            (Choice.SERVE, _, _, _, _, _, _, _, _): refuse(DropReason.UNCACHEABLE);
            (Choice.DETOUR, _, _, 1, _, _, _, _, _): unwrap_to(Stage.LIST);
            (Choice.DETOUR, _, _, _, _, _, _, _, _): go_on(Stage.LIST);
            (Choice.REDIRECT, _, _, _, 1, _, _, _, _): go_on(Stage.ROUTE);
            // What a backup is handed may name no next segment, or its primary as that.
            (Choice.BYPASS, _, _, 1, 0, _, _, _, _): take_cache();
            (Choice.BYPASS, _, _, 1, _, _, _, _, 1): take_cache();
            (Choice.BYPASS, _, _, _, 1, _, _, _, _): go_on(Stage.ROUTE);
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
            (1, 1, 0, _, _, _, _, _): unmask();
            (1, 1, 1, 0, _, _, _, _): translate_last();
            (1, 1, 1, _, _, _, _, _): translate_and_unmask();
            (1, _, _, _, true, _, _, _): refuse(DropReason.BAD_SRH);
            (1, _, _, _, _, 1, _, _): from_cache();
            (0, _, _, _, _, 1, PROTOCOL_IPV4, PROTOCOL_IPV4): from_cache();
            (0, _, _, _, _, 1, PROTOCOL_IPV6, PROTOCOL_IPV6): from_cache();
            (0, _, _, _, _, 0, PROTOCOL_IPV4, PROTOCOL_IPV4): from_list();
            (0, _, _, _, _, 0, PROTOCOL_IPV6, PROTOCOL_IPV6): from_list();
        }
    }

    apply {
        returned.apply();
    }
}

#endif
