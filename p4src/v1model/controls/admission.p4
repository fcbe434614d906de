// Decides what a frame is, from where it came in: a packet to forward, a frame to carry whole, a
// service's return, or something for the controller. Every later stage can trust its lengths.

#ifndef SEGUE_ADMISSION_P4
#define SEGUE_ADMISSION_P4

#include "../../shared/tables/ingress_port.p4"
#include "../checks.p4"
#include "domain_edge.p4"
#include "punt_window.p4"
#include "relay.p4"

// 01:80:c2:00:00:00 to 0f, which no bridge forwards (IEEE 802.1Q), without the last four bits.
const bit<44> BRIDGE_LINK_LOCAL = 0x0180c200000;

control Admission(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t standard) {
    apply {
        meta.arrival.trusted = 1;
        if (meta.passes == 0) {
            meta.frame_length = (bit<16>) standard.packet_length;
            meta.ingress_port = (bit<16>) standard.ingress_port;
        }
        if (hdr.packet_out.isValid()) {
            meta.frame_length = meta.frame_length - PACKET_OUT_BYTES;
            meta.vrf = (vrf_t) hdr.packet_out.vrf;
        }
        if (!hdr.ethernet.isValid() || standard.packet_length > MAX_FRAME_BYTES) {
            meta.drop = DropReason.MALFORMED;
            return;
        }
        meta.offset = 14;
        if (hdr.vlan.isValid()) {
            meta.vlan = hdr.vlan.id;
            meta.offset = 18;
        }

        if (hdr.packet_out.isValid()) {
            Injection mode = hdr.packet_out.mode;
            bit<16> port = hdr.packet_out.port;
            bit<16> kibibytes = hdr.packet_out.vrf;
            hdr.packet_out.setInvalid();
            if (mode == Injection.ORIGINATE) {
                meta.originated = 1;
                meta.hop_spent = 1;
            } else if (mode == Injection.RESUME) {
                meta.resumed = 1;
                meta.ingress_port = port;
            } else {
                if (mode == Injection.EMIT && port != 0 && port < (bit<16>) CPU_PORT) {
                    standard.egress_spec = (port_t) port;
                } else if (mode == Injection.TICK) {
                    if (port == RENEW_WINDOW) {
                        RenewWindow.apply(kibibytes);
                    } else {
                        RelayTick.apply();
                    }
                    mark_to_drop(standard);
                } else {
                    meta.drop = DropReason.UNKNOWN_PORT;
                }
                return;
            }
        } else if (meta.passes == 0) {
            IngressPortTable.apply(standard.ingress_port, meta);
            if (meta.drop != DropReason.NONE) { return; }
        }

        // A bridge's own frames, and those for the forwarder or for this link alone, stay here.
        if (meta.arrival.carry == 1 && (meta.arrival.from_service == 0
                || (hdr.ethernet.destination != meta.arrival.own_mac
                    && hdr.ethernet.source != meta.arrival.peer_mac
                    && hdr.ethernet.destination[47:4] != BRIDGE_LINK_LOCAL))) {
            meta.kind = PROTOCOL_ETHERNET;
            meta.length = meta.frame_length;
            hdr.carried_ethernet = hdr.ethernet;
            if (hdr.vlan.isValid()) {
                if (meta.arrival.untag == 1) {
                    hdr.carried_ethernet.ether_type = hdr.vlan.ether_type;
                    meta.length = meta.length - 4;
                } else {
                    hdr.carried_vlan = hdr.vlan;
                }
            }
            meta.frame_limit = meta.frame_length + MAX_GROWTH;
            meta.next = Stage.POLICY;
            if (meta.arrival.from_service == 1) { meta.next = Stage.PROXY_RETURN; }
            return;
        }

        bit<16> room = meta.frame_length - meta.offset;
        if (meta.ether_type == ETHERTYPE_IPV6) {
            if (!hdr.ipv6.isValid() || !VALID_IPV6(hdr.ipv6, room)) {
                meta.drop = DropReason.MALFORMED;
                return;
            }
            meta.kind = PROTOCOL_IPV6;
            meta.length = hdr.ipv6.payload_length + 40;
            bool for_forwarder = meta.arrival.from_service == 1
                && hdr.ipv6.destination == meta.arrival.own_ipv6 && meta.chain.srh_offset == 0;
            if (for_forwarder || ON_LINK_IPV6(hdr.ipv6.destination)) {
                bool icmp = meta.chain.upper == PROTOCOL_ICMPV6
                    && meta.chain.end + 8 <= meta.length;
                if (icmp && NEIGHBOUR_DISCOVERY(hdr.transport)) {
                    meta.punt = PuntReason.NEIGHBOUR;
                } else if (for_forwarder) {
                    meta.punt = PuntReason.SERVICE_PROBE;
                } else if (icmp && hdr.ipv6.destination[127:120] != IPV6_MULTICAST) {
                    meta.punt = PuntReason.LOCAL;
                } else {
                    meta.drop = DropReason.BAD_ADDRESS;
                }
                return;
            }
            meta.next = Stage.ENDPOINT;
        } else if (meta.ether_type == ETHERTYPE_IPV4) {
            if (!hdr.ipv4.isValid() || standard.checksum_error == 1
                    || !VALID_IPV4(hdr.ipv4, room)) {
                meta.drop = DropReason.MALFORMED;
                return;
            }
            meta.kind = PROTOCOL_IPV4;
            meta.length = hdr.ipv4.total_length;
            if (meta.arrival.from_service == 1 && hdr.ipv4.destination == meta.arrival.own_ipv4) {
                meta.punt = PuntReason.SERVICE_PROBE;
                return;
            }
            meta.next = Stage.STEER;
        } else if (meta.ether_type == ETHERTYPE_MPLS) {
            if (room < 4 || (hdr.mpls.bottom == 0 && room < 8)) {
                meta.drop = DropReason.MALFORMED;
                return;
            }
            meta.kind = PROTOCOL_MPLS;
            meta.length = room;
            meta.next = Stage.LABEL;
        } else {
            if (meta.ether_type == ETHERTYPE_ARP) {
                meta.punt = PuntReason.NEIGHBOUR;
            } else if (!hdr.link_probe.isValid() || meta.arrival.trusted == 0
                    || meta.arrival.from_service == 1 || meta.has_packet_out == 1) {
                meta.drop = DropReason.UNKNOWN_ETHERTYPE;
            } else if (hdr.link_probe.returned != 0) {
                meta.punt = PuntReason.LINK_PROBE;
            } else {
                // Returned by the switch itself, so a link stays up while its far end's
                // controller is away. The port's MAC addresses identify this node.
                hdr.link_probe.returned = 1w1 ++ standard.ingress_port[6:0];
                meta.kind = PROTOCOL_NONE;
                meta.length = room;
                meta.frame_limit = meta.frame_length;
                meta.port = standard.ingress_port;
                meta.next = Stage.SEND;
            }
            return;
        }

        meta.subject_length = meta.length;
        if (meta.passes == 0) {
            meta.frame_limit = meta.offset + meta.length + MAX_GROWTH;
        }
        if (meta.arrival.trusted == 0) {
            DomainEdge.apply(hdr, meta);
        }
        if (meta.drop != DropReason.NONE) {
            meta.next = Stage.DONE;
        } else if (meta.arrival.from_service == 1) {
            meta.next = Stage.PROXY_RETURN;
        }
    }
}

#endif
