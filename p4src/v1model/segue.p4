// Segue for bmv2. This file only wires the stages; docs/pipeline.md is the map.

// This version lets a counter or a register name the type of its index.
#define V1MODEL_VERSION 20200408

#include <core.p4>
#include <v1model.p4>

#include "packet.p4"
#include "checksums.p4"
#include "parser.p4"
#include "controls/admission.p4"
#include "controls/decapsulation.p4"
#include "controls/encapsulation.p4"
#include "controls/endpoint.p4"
#include "controls/flow_hash.p4"
#include "controls/groups.p4"
#include "controls/labels.p4"
#include "controls/local.p4"
#include "controls/output.p4"
#include "controls/policies.p4"
#include "controls/proxy.p4"
#include "controls/proxy_return.p4"
#include "controls/punt.p4"
#include "controls/reflector.p4"
#include "controls/relay.p4"
#include "controls/routing.p4"
#include "controls/segment_lists.p4"
#include "controls/steering.p4"

// After a decapsulation `meta.kind` says which header is valid, which the compiler cannot follow.
@noWarn("invalid-header")
control SegueIngress(inout headers_t hdr, inout metadata_t meta,
                     inout standard_metadata_t standard) {
    apply {
        // A resubmitted packet already has its reason, and only came back to be punted unchanged.
        if (meta.punt != PuntReason.NONE) {
            ToController.apply(hdr, meta, standard);
            return;
        }
        Admission.apply(hdr, meta, standard);
        if (meta.next != Stage.DONE) { FlowHash.apply(hdr, meta); }
        if (meta.next == Stage.PROXY_RETURN) { ProxyReturn.apply(hdr, meta); }
        if (meta.next == Stage.LABEL) { Labels.apply(hdr, meta); }
        if (meta.next == Stage.ENDPOINT) { Endpoint.apply(hdr, meta); }
        if (meta.next == Stage.RELAY) { Relay.apply(hdr, meta); }
        if (meta.next == Stage.PROXY) { Proxy.apply(hdr, meta); }
        if (meta.next == Stage.LOCAL) { Local.apply(hdr, meta); }
        if (meta.next == Stage.REFLECT) { Reflector.apply(hdr, meta); }
        if (meta.next == Stage.DECAPSULATE) { Decapsulation.apply(hdr, meta, standard); }
        if (meta.next == Stage.STEER) { Steering.apply(hdr, meta); }
        if (meta.next == Stage.POLICY) { Policies.apply(meta); }
        if (meta.next == Stage.LIST) { SegmentLists.apply(hdr, meta); }
        if (meta.next == Stage.ENCAPSULATE) { Encapsulation.apply(hdr, meta); }
        if (meta.next == Stage.ROUTE) { Routing.apply(hdr, meta); }
        if (meta.next == Stage.GROUP) { Groups.apply(meta); }
        if (meta.next != Stage.DONE) { Output.apply(hdr, meta, standard); }
        if (meta.drop != DropReason.NONE || meta.punt != PuntReason.NONE) {
            DropOrPunt.apply(hdr, meta, standard);
        }
    }
}

control SegueEgress(inout headers_t hdr, inout metadata_t meta,
                    inout standard_metadata_t standard) {
    apply {
        if (meta.next == Stage.RECIRCULATE) {
            recirculate_preserving_field_list(NEXT_PASS);
        }
    }
}

@pkginfo(name = "segue")
V1Switch(SegueParser(), VerifyChecksums(), SegueIngress(), SegueEgress(), UpdateChecksums(),
         SegueDeparser()) main;
