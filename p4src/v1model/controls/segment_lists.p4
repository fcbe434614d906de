// Looks up the segments or labels of a list. The entry holds them as they leave this node: when the
// list starts with one of the node's own adjacencies, the entry has executed it already and names
// the port, which saves a second pass.

#ifndef SEGUE_SEGMENT_LISTS_P4
#define SEGUE_SEGMENT_LISTS_P4

#include "hop.p4"
#include "label_push.p4"

const bit<8> TUNNEL_HOP_LIMIT = 64;

control SegmentLists(inout headers_t hdr, inout metadata_t meta) {
    bit<1> labelled = 0;
    bit<8> label_count = 0;
    labels_t stack = 0;
    ipv6_address_t list_source = 0;

    @name(".segment_list_counter") direct_counter(CounterType.packets) segment_list_counter;

    // `segments` has `count` entries, List[0] first. With `count` 0 there is no SRH, unless a
    // service SID needs one. With `port` 0 the destination is routed.
    @name(".push_segments")
    action push_segments(@format(IPV6_ADDRESS) ipv6_address_t source,
                         @format(IPV6_ADDRESS) ipv6_address_t destination, bit<8> segments_left,
                         bit<8> count, @format(IPV6_LIST) segments_t segments, port_t port) {
        list_source = source;
        meta.tunnel.destination = destination;
        meta.tunnel.segments_left = segments_left;
        meta.tunnel.count = count;
        meta.tunnel.segments = segments;
        meta.port = port;
    }

    // `labels` has `count` entries, the top first. With `port` and `group` 0 it is looked up here.
    @name(".push_labels")
    action push_labels(bit<8> count, @format(MPLS_STACK) labels_t labels, port_t port,
                       group_t group) {
        labelled = 1;
        label_count = count;
        stack = labels;
        meta.port = port;
        meta.group = group;
    }

    @name(".segment_list") @id(16)
    table segment_list {
        key = {
            meta.path: exact @name("path");
            meta.list: exact @name("list");
            meta.reduced: exact @name("reduced");
        }
        actions = { push_segments; push_labels; @defaultonly NoAction; }
        const default_action = NoAction;
        counters = segment_list_counter;
        size = LIST_TABLE_SIZE;
    }

    apply {
        meta.next = Stage.DONE;
        if (!segment_list.apply().hit) {
            meta.drop = DropReason.BAD_ENTRY;
            return;
        }
        if (meta.tunnel.count > MAX_SEGMENTS || label_count > MAX_SEGMENTS) {
            meta.drop = DropReason.BAD_ENTRY;
            return;
        }
        SpendHop.apply(hdr, meta);
        if (meta.drop != DropReason.NONE) { return; }

        if (labelled == 1) {
            if (meta.service_sid != 0 && meta.transport_mode == 0) {
                stack = (stack << 32) | (labels_t) meta.service_sid[19:0];
                label_count = label_count + 1;
            }
            if (label_count > MAX_SEGMENTS || meta.kind == PROTOCOL_ETHERNET) {
                meta.drop = DropReason.BAD_ENTRY;
                return;
            }
            if (label_count != 0) {
                LabelPush.apply(hdr, meta, label_count, stack);
            }
            if (meta.port != 0) {
                meta.next = Stage.SEND;
            } else if (meta.group != 0) {
                meta.next = Stage.GROUP;
            } else {
                meta.next = Stage.RECIRCULATE;
            }
            return;
        }

        if (meta.is_oam == 1 && meta.transport_mode == 0) { meta.tunnel.tag = OAM_TAG; }
        // The relay has set the source already.
        if (meta.tunnel.source == 0) {
            meta.tunnel.source = list_source;
        }
        if (meta.kind == PROTOCOL_IPV4) {
            meta.tunnel.traffic_class = hdr.ipv4.traffic_class;
        } else if (meta.kind == PROTOCOL_IPV6) {
            meta.tunnel.traffic_class = hdr.ipv6.traffic_class;
        }
        if (meta.transport_mode == 1) {
            meta.tunnel.hop_limit = hdr.ipv6.hop_limit;
            hdr.ipv6.setInvalid();
            meta.kind = PROTOCOL_UDP;
            meta.length = meta.length - 40;
        } else {
            meta.tunnel.hop_limit = TUNNEL_HOP_LIMIT;
            meta.tunnel.flow_label = meta.flow_hash[19:0];
            // 0 would mean "no label" (RFC 6437, 2).
            if (meta.tunnel.flow_label == 0) { meta.tunnel.flow_label = 1; }
        }
        if (meta.port != 0) {
            // End.X takes a hop.
            meta.tunnel.hop_limit = meta.tunnel.hop_limit - 1;
        }
        meta.next = Stage.ENCAPSULATE;
    }
}

#endif
