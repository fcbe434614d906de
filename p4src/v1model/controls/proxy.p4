// End.AS, End.AD and End.AM on the way to a service, and their protection.

#ifndef SEGUE_PROXY_P4
#define SEGUE_PROXY_P4

#include "../../shared/tables/proxy.p4"
#include "../checks.p4"
#include "proxy_cache.p4"
#include "proxy_guard.p4"
#include "srh.p4"

control Proxy(inout headers_t hdr, inout metadata_t meta) {
    apply {
        meta.next = Stage.DONE;
        ipv6_address_t sid = meta.sid_address;
        bool unwrapped = meta.unwrapped_for != 0;
        meta.unwrapped_for = 0;
        bit<8> left = meta.chain.segments_left;

        // At a backup, List[Segments Left] is this SID in a detour's added header, and another
        // SID in a packet that was redirected.
        ipv6_address_t current = sid;
        if (meta.sid.backup == 1 && hdr.srh.isValid() && left <= hdr.srh.last_entry) {
            current = hdr.segments[left].sid;
        }
        bool redirected = hdr.srh.isValid() && (unwrapped || current != sid);
        if (meta.sid.unwrap == 1 && !unwrapped && !redirected && hdr.srh.isValid() && left == 0
                && meta.chain.upper == PROTOCOL_IPV6) {
            meta.unwrapped_for = sid;
            meta.after_decapsulation = Stage.RECIRCULATE;
            meta.next = Stage.DECAPSULATE;
            return;
        }

        bool masquerades = meta.sid.behavior == Behavior.MASQUERADING_PROXY;
        bool wanted = meta.is_oam == 0 && (masquerades || meta.chain.upper == meta.sid.inner);

        if (redirected) {
            // The primary has decremented Segments Left already. Twice would skip a segment.
            if (hdr.ipv6.hop_limit <= 1) {
                meta.drop = DropReason.HOP_LIMIT;
                return;
            }
            if (left <= hdr.srh.last_entry) {
                hdr.ipv6.destination = current;
            }
            hdr.ipv6.hop_limit = hdr.ipv6.hop_limit - 1;
            meta.hop_spent = 1;
            meta.readdressed = 1;
        } else if (left != 0) {
            NextSegment.apply(hdr, meta);
        } else if (meta.sid.behavior == Behavior.STATIC_PROXY && HAS_OAM_TAG(hdr, meta)) {
            // The tunnel would have ended behind the service, so the probe inside is routed on.
            meta.is_oam = 0;
            meta.hop_spent = 0;
            meta.after_decapsulation = Stage.STEER;
            meta.next = Stage.DECAPSULATE;
            return;
        } else if (!wanted || meta.sid.behavior != Behavior.STATIC_PROXY) {
            NotePathSegment.apply(hdr, meta);
            meta.next = Stage.LOCAL;
            return;
        }
        if (!wanted) {
            meta.next = Stage.ROUTE;
            return;
        }

        // The hop to a service is counted on the way back.
        meta.hop_spent = 1;
        bit<32> argument = (bit<32>) sid;
        ProxyGuard.apply(hdr, argument, meta);
        if (meta.drop != DropReason.NONE) { return; }
        ServiceStateTable.apply(meta);
        ProxyChoiceTable.apply(argument, meta);
        if (meta.outbound.choice == Choice.REDIRECT) {
            hdr.ipv6.destination = meta.destination;
        }
        switch (meta.outbound.choice) {
            Choice.SERVE: {
                if (meta.sid.caching == 1) {
                    WriteCache.apply(hdr, meta);
                }
                if (meta.drop == DropReason.NONE) {
                    if (masquerades) {
                        hdr.ipv6.destination = hdr.segments[0].sid;
                        meta.next = Stage.SEND;
                    } else {
                        meta.after_decapsulation = Stage.SEND;
                        meta.next = Stage.DECAPSULATE;
                    }
                }
            }
            Choice.DETOUR: {
                meta.after_decapsulation = Stage.LIST;
                meta.next = Stage.LIST;
                if (meta.outbound.strip == 1) { meta.next = Stage.DECAPSULATE; }
            }
            Choice.REDIRECT:
            Choice.BYPASS: {
                // A packet at a backup may have no next segment, or the primary as its next one.
                // It then leaves with the static cache's header.
                if (meta.outbound.strip == 1 && (meta.readdressed == 0 || meta.sid.backup == 1)) {
                    meta.hop_spent = 0;
                    meta.after_decapsulation = Stage.LIST;
                    meta.next = Stage.DECAPSULATE;
                } else if (meta.readdressed == 1) {
                    meta.next = Stage.ROUTE;
                } else {
                    // There is no next segment to bypass to.
                    meta.drop = DropReason.SERVICE_DOWN;
                }
            }
        }
    }
}

#endif
