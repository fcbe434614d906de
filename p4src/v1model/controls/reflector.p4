// The S-BFD reflector (RFC 7880, 7.2; RFC 7881), in the switch so that a tail answers while its
// controller is away. A request that names its path is answered over the paired reverse list.

#ifndef SEGUE_REFLECTOR_P4
#define SEGUE_REFLECTOR_P4

#include "../checks.p4"
#include "../counters.p4"
#include "srh.p4"

// A UDP header and a control packet with no authentication or padding.
const bit<16> PLAIN_BFD_BYTES = 32;
const bit<8> TRAFFIC_CLASS_NETWORK_CONTROL = 0xc0;

// RFC 5880, 4.1.
const bit<2> BFD_STATE_ADMIN_DOWN = 0;
const bit<2> BFD_STATE_UP = 3;
const bit<5> BFD_DIAGNOSTIC_NONE = 0;
const bit<5> BFD_DIAGNOSTIC_ADMIN_DOWN = 7;

// Gives 0 for a packet whose checksum is right, and the checksum for one whose field is 0.
control BfdChecksum(in headers_t hdr, in ipv6_address_t destination, out bit<16> checksum) {
    apply {
        hash(checksum, HashAlgorithm.csum16, 16w0, {
            hdr.ipv6.source ++ destination ++ PLAIN_BFD_BYTES ++ 8w0 ++ PROTOCOL_UDP,
            hdr.transport.source_port ++ hdr.transport.destination_port ++ hdr.transport.length
                ++ hdr.transport.checksum,
            hdr.bfd.version ++ hdr.bfd.diagnostic ++ hdr.bfd.session_state ++ hdr.bfd.poll
                ++ hdr.bfd.final ++ hdr.bfd.independent ++ hdr.bfd.authenticated ++ hdr.bfd.demand
                ++ hdr.bfd.multipoint ++ hdr.bfd.multiplier ++ hdr.bfd.length
                ++ hdr.bfd.my_discriminator ++ hdr.bfd.your_discriminator
                ++ hdr.bfd.desired_min_tx ++ hdr.bfd.required_min_rx ++ hdr.bfd.required_min_echo_rx
        }, 32w0x10000);
    }
}

control Reflector(inout headers_t hdr, inout metadata_t meta) {
    bit<1> in_switch = 0;
    ipv6_address_t own_address = 0;
    bit<32> min_rx = 0;
    bit<1> is_down = 0;
    bit<8> p_flag = 0;
    ipv6_address_t final_destination = 0;

    @name(".reflector_counter") direct_counter(CounterType.packets) reflector_counter;
    @name(".reverse_path_counter") direct_counter(CounterType.packets) reverse_path_counter;

    // `required_min_rx` is in microseconds. `path_flag` is the SRH flag that marks a path segment.
    @name(".reflect")
    action reflect(@format(IPV6_ADDRESS) ipv6_address_t address, bit<32> required_min_rx,
                   bit<1> admin_down, bit<8> path_flag) {
        in_switch = 1;
        own_address = address;
        min_rx = required_min_rx;
        is_down = admin_down;
        p_flag = path_flag;
    }

    @name(".reflect_in_controller")
    action reflect_in_controller() {}

    @name(".reflector") @id(11)
    table reflector {
        key = {
            hdr.bfd.your_discriminator: exact @name("discriminator");
            hdr.ipv6.source: lpm @name("source") @format(IPV6_ADDRESS);
        }
        actions = { reflect; reflect_in_controller; @defaultonly NoAction; }
        const default_action = NoAction;
        counters = reflector_counter;
        size = REFLECTOR_TABLE_SIZE;
    }

    // `last_sid` is the last SID if that ends the reply, or 0 to add the initiator's address.
    @name(".reply_over")
    action reply_over(path_t path, @format(IPV6_ADDRESS) ipv6_address_t last_sid) {
        meta.path = path;
        final_destination = last_sid;
        meta.transport_mode = 1;
    }

    // A path label is the key's low 20 bits.
    @name(".reverse_path") @id(12)
    table reverse_path {
        key = { meta.path_segment: exact @name("path_segment") @format(IPV6_ADDRESS); }
        actions = { reply_over; @defaultonly NoAction; }
        const default_action = NoAction;
        counters = reverse_path_counter;
        size = PATH_SEGMENT_TABLE_SIZE;
    }

    apply {
        meta.next = Stage.DONE;
        bit<16> room = meta.length - meta.chain.end;
        // RFC 5880, 6.8.6; and RFC 7880, 7.2.3, which keeps reflectors from answering each other.
        if (room < PLAIN_BFD_BYTES || hdr.transport.length != room || hdr.transport.checksum == 0
                || hdr.transport.source_port == UDP_PORT_SBFD || UNROUTABLE_IPV6(hdr.ipv6.source)
                || hdr.bfd.version != 1 || hdr.bfd.length < 24
                || (bit<16>) hdr.bfd.length + 8 > room || hdr.bfd.multiplier == 0
                || hdr.bfd.multipoint == 1 || hdr.bfd.authenticated == 1 || hdr.bfd.demand == 0
                || hdr.bfd.my_discriminator == 0) {
            meta.drop = DropReason.BAD_BFD;
            return;
        }
        if (!reflector.apply().hit) {
            meta.drop = DropReason.UNKNOWN_DISCRIMINATOR;
            return;
        }
        // The checksum of a padded request covers bytes that were not parsed.
        if (in_switch == 0 || room != PLAIN_BFD_BYTES) {
            meta.punt = PuntReason.SBFD_REQUEST;
            meta.address = meta.path_segment;
            meta.value = (bit<16>) meta.path_flags;
            return;
        }
        bit<16> checksum;
        ipv6_address_t received_at = hdr.ipv6.destination;
        BfdChecksum.apply(hdr, received_at, checksum);
        if (checksum != 0) {
            meta.drop = DropReason.BAD_BFD;
            return;
        }

        meta.next = Stage.ROUTE;
        if (meta.path_flags & p_flag != 0) {
            if (reverse_path.apply().hit) {
                meta.next = Stage.LIST;
            } else {
                fallbacks.count((bit<8>) Fallback.REPLY_ROUTED);
            }
        }
        ipv6_address_t initiator = hdr.ipv6.source;
        if (final_destination == 0) {
            final_destination = initiator;
            meta.service_sid = initiator;
        }

        ForgetExtensionHeaders.apply(hdr);
        hdr.ipv6 = {
            version = 6,
            traffic_class = TRAFFIC_CLASS_NETWORK_CONTROL,
            flow_label = 0,
            payload_length = PLAIN_BFD_BYTES,
            next_header = PROTOCOL_UDP,
            hop_limit = 255,
            source = own_address,
            destination = initiator
        };
        hdr.transport.destination_port = hdr.transport.source_port;
        hdr.transport.source_port = UDP_PORT_SBFD;
        hdr.transport.checksum = 0;
        bit<32> reflector_discriminator = hdr.bfd.your_discriminator;
        hdr.bfd.your_discriminator = hdr.bfd.my_discriminator;
        hdr.bfd.my_discriminator = reflector_discriminator;
        hdr.bfd.final = hdr.bfd.poll;
        hdr.bfd.poll = 0;
        hdr.bfd.independent = 0;
        hdr.bfd.demand = 0;
        hdr.bfd.required_min_rx = min_rx;
        hdr.bfd.required_min_echo_rx = 0;
        if (is_down == 1) {
            hdr.bfd.session_state = BFD_STATE_ADMIN_DOWN;
            hdr.bfd.diagnostic = BFD_DIAGNOSTIC_ADMIN_DOWN;
        } else {
            hdr.bfd.session_state = BFD_STATE_UP;
            hdr.bfd.diagnostic = BFD_DIAGNOSTIC_NONE;
        }
        BfdChecksum.apply(hdr, final_destination, checksum);
        hdr.transport.checksum = checksum;
        if (checksum == 0) { hdr.transport.checksum = 0xffff; }

        meta.length = 40 + PLAIN_BFD_BYTES;
        meta.originated = 1;
        meta.hop_spent = 1;
        meta.readdressed = 1;
        meta.path_flags = 0;
        meta.path_segment = 0;
        meta.port = 0;
        meta.reduced = 0;
    }
}

#endif
