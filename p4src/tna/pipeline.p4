// Wires the stages of the Tofino program. All of it runs in ingress, and its longest chain of
// dependent tables nearly fills Tofino 2, so other work runs in parallel with that chain.

#ifndef SEGUE_PIPELINE_P4
#define SEGUE_PIPELINE_P4

#include "../shared/tables/my_sid.p4"
#include "../shared/tables/routes.p4"
#include "../shared/tables/steering.p4"
#include "matches.p4"
#include "controls/admission.p4"
#include "controls/domain_edge.p4"
#include "controls/flow_hash.p4"
#include "controls/endpoint.p4"
#include "controls/local.p4"
#include "controls/relay.p4"
#include "controls/proxy.p4"
#include "controls/proxy_cache.p4"
#include "controls/policies.p4"
#include "controls/encapsulation.p4"
#include "controls/output.p4"
#include "controls/verdict.p4"

// Looks up whatever the frame may need, in parallel with admission.
control Lookups(in headers_t hdr, inout metadata_t meta) {
    apply {
        if (meta.arrival.from_service == 1) {
            ProxyReturnTable.apply(meta);
            if (hdr.ipv6.isValid()) {
                MarkIfEqual.apply(hdr.ipv6.destination, meta.arrival.own_ipv6, meta.for_forwarder);
            } else if (hdr.ipv4.destination == meta.arrival.own_ipv4) {
                meta.for_forwarder = 1;
            }
        } else if (hdr.ipv6.isValid()) {
            MySidTable.apply(hdr.ipv6.destination, meta);
            MarkIfEqual.apply(hdr.ipv6.destination, meta.sid.relay_sid, meta.at_relay_sid);
            Wanted.apply(hdr, meta);
            if (meta.sid.onward == Stage.PROXY) { ServiceStateTable.apply(meta); }
        }
        if (meta.arrival.trusted == 0 && meta.arrival.from_service == 0 && hdr.ipv6.isValid()) {
            DomainEdge.apply(hdr, meta);
        }
    }
}

control Forwarding(in port_t port, inout headers_t hdr, inout metadata_t meta) {
    apply {
        Arrival.apply(port, hdr, meta);
        Measure.apply(hdr, meta);
        FlowHash.apply(hdr, meta);
        Lookups.apply(hdr, meta);
        if (meta.drop != DropReason.UNKNOWN_PORT) { Admission.apply(port, hdr, meta); }

        if (meta.next == Stage.ENDPOINT) {
            Endpoint.apply(hdr, meta);
        } else if (meta.next == Stage.PROXY_RETURN) {
            ProxyReturn.apply(hdr, meta);
        }

        if (meta.next == Stage.PROXY) {
            Proxy.apply(hdr, meta);
        } else if (meta.next == Stage.RELAY) {
            Relay.apply(hdr, meta);
            meta.next = Stage.POLICY;
        } else if (meta.next == Stage.LOCAL) {
            Local.apply(hdr, meta);
        } else if (meta.next == Stage.STEER) {
            if (meta.port != 0) {
                // A cross-connect has named the port already.
                meta.next = Stage.SEND;
            } else {
                SteeringTables.apply(hdr, meta);
            }
        }

        StrippedLength.apply(hdr, meta);
        if (meta.may_route == 1) {
            MarkIfEqual.apply(meta.service_sid, 0, meta.tunnel.no_service_sid);
        } else {
            meta.tunnel.no_service_sid = 1;
        }
        if (meta.cache != CacheUse.NONE) {
            if (meta.denied == 0) { ProxyCache.apply(hdr, meta); }
        } else {
            if (meta.next == Stage.POLICY) { Policies.apply(meta); }
            if (meta.next == Stage.LIST) { SegmentLists.apply(hdr, meta); }
        }
        Stripping.apply(hdr, meta);
        if (meta.next == Stage.ENCAPSULATE) {
            Encapsulation.apply(hdr, meta);
            FinishTunnel.apply(hdr, meta);
        }

        if (meta.next == Stage.ROUTE && meta.drop == DropReason.NONE) {
            RouteTables.apply(hdr, meta);
        }
        if (meta.hop_spent == 0 && (hdr.pushed.ipv6.isValid() || meta.next == Stage.SEND
                || meta.next == Stage.GROUP)) {
            SpendHop.apply(hdr, meta);
        }
        if (meta.next == Stage.RECIRCULATE) {
            ToSelf.apply(hdr, meta);
            NextPass.apply(hdr, meta);
        } else {
            if (meta.next == Stage.GROUP) { Groups.apply(meta); }
            if (meta.next == Stage.SEND || meta.next == Stage.GROUP) { Output.apply(hdr, meta); }
        }
        Framing.apply(hdr, meta);
        Conclusion.apply(hdr, meta);
        if (meta.fell_back == 1 && meta.asks == 0) { CountFallback.apply(meta.fallback); }
    }
}

control SeguePipeline(in port_t port, inout headers_t hdr, inout metadata_t meta) {
    apply {
        if (hdr.packet_in.isValid()) {
            ToController.apply(hdr, meta);
            hdr.pass.setInvalid();
        } else if (hdr.packet_out.isValid() && hdr.packet_out.mode == Injection.EMIT) {
            meta.port = hdr.packet_out.port[8:0];
            meta.verdict = Verdict.SEND;
        } else if (!hdr.packet_out.isValid() || hdr.packet_out.mode != Injection.TICK) {
            Forwarding.apply(port, hdr, meta);
        }
        hdr.packet_out.setInvalid();
        if (meta.drop != DropReason.NONE) { CountDrop.apply(meta.drop); }
    }
}

#endif
