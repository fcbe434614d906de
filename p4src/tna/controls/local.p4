// Sorts what ends at this node by who answers it. S-BFD requests go to the controller's reflector.

#ifndef SEGUE_LOCAL_P4
#define SEGUE_LOCAL_P4

control Local(in headers_t hdr, inout metadata_t meta) {
    action punt(PuntReason reason) {
        meta.punt = reason;
    }

    action refuse(DropReason reason) {
        meta.drop = reason;
        meta.value = meta.srh_bytes + 40;
    }

    @hidden
    table upper_layer {
        key = {
            meta.sid.behavior: ternary;
            meta.upper: ternary;
            hdr.transport.source_port: range;
            hdr.transport.destination_port: ternary;
        }
        actions = { punt; refuse; }
        const default_action = refuse(DropReason.UPPER_LAYER);
        const entries = {
            (_, PROTOCOL_ICMPV6, NEIGHBOUR_DISCOVERY, _): punt(PuntReason.NEIGHBOUR);
            (_, PROTOCOL_FRAGMENT, _, _): refuse(DropReason.FRAGMENT);
            (_, PROTOCOL_NONE, _, _): refuse(DropReason.NO_PAYLOAD);
            (_, PROTOCOL_ROUTING, _, _): refuse(DropReason.TOO_MANY_HEADERS);
            (_, PROTOCOL_DESTINATION_OPTIONS, _, _): refuse(DropReason.TOO_MANY_HEADERS);
            (Behavior.GATEWAY_ADDRESS, _, _, _): punt(PuntReason.LOCAL);
            (_, PROTOCOL_ICMPV6, ICMPV6_ERROR, _): punt(PuntReason.TUNNEL_ERROR);
            (_, PROTOCOL_ICMPV6, _, _): punt(PuntReason.LOCAL);
            (_, PROTOCOL_UDP, _, UDP_PORT_SBFD): punt(PuntReason.SBFD_REQUEST);
            (_, PROTOCOL_UDP, UDP_PORT_SBFD, _): punt(PuntReason.BFD);
            (_, PROTOCOL_UDP, _, UDP_PORT_BFD_ECHO): punt(PuntReason.BFD);
            (_, PROTOCOL_UDP, _, _): punt(PuntReason.LOCAL);
            (Behavior.NODE_ADDRESS, _, _, _): punt(PuntReason.LOCAL);
        }
    }

    apply {
        upper_layer.apply();
    }
}

#endif
