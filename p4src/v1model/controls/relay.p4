// End.B6.Encaps.Relay: gives each upstream source a tunnel source of its own, and hands what comes
// back to that address to the controller, with the source that it stands for.
//
// The controller allocates arguments, so a new source's first packet is punted. Its slot then stays
// "asked" until the controller answers or sends a tick, and meanwhile the source's packets flow as
// plain End.B6.Encaps. An absent controller sends no ticks, so it costs a source one packet at most.

#ifndef SEGUE_RELAY_P4
#define SEGUE_RELAY_P4

#include "../counters.p4"

register<bit<32>>(1) relay_ticks;
// The count of ticks, plus one, when the slot last asked.
register<bit<32>>(RELAY_QUESTION_SLOTS) relay_asked;

control RelayTick() {
    apply {
        bit<32> ticks;
        relay_ticks.read(ticks, 0);
        relay_ticks.write(0, ticks + 1);
    }
}

control Relay(in headers_t hdr, inout metadata_t meta) {
    @name(".relay_source_counter") direct_counter(CounterType.packets) relay_source_counter;
    @name(".relay_argument_counter") direct_counter(CounterType.packets) relay_argument_counter;

    // `address` is the SID with the source's argument.
    @name(".send_from")
    action send_from(@format(IPV6_ADDRESS) ipv6_address_t address) {
        meta.tunnel.source = address;
    }

    // Only this table ages, so only forward traffic keeps a mapping alive.
    @name(".relay_source")
    table relay_source {
        key = {
            meta.sid.relay_sid: exact @name("sid") @format(IPV6_ADDRESS);
            hdr.ipv6.source: exact @name("source") @format(IPV6_ADDRESS);
        }
        actions = { send_from; @defaultonly NoAction; }
        const default_action = NoAction;
        counters = relay_source_counter;
        support_timeout = true;
        size = RELAY_TABLE_SIZE;
    }

    @name(".relay_to")
    action relay_to(@format(IPV6_ADDRESS) ipv6_address_t source) {
        meta.punt = PuntReason.RELAY_MESSAGE;
        meta.address = source;
    }

    @name(".unknown_argument")
    action unknown_argument() {
        meta.drop = DropReason.UNKNOWN_ARGUMENT;
    }

    @name(".relay_argument")
    table relay_argument {
        key = { hdr.ipv6.destination: exact @name("address") @format(IPV6_ADDRESS); }
        actions = { relay_to; @defaultonly unknown_argument; }
        const default_action = unknown_argument;
        counters = relay_argument_counter;
        size = RELAY_TABLE_SIZE;
    }

    apply {
        // The endpoint stage moves on to the next segment only when the argument is 0.
        if (meta.readdressed == 0) {
            meta.next = Stage.DONE;
            relay_argument.apply();
            return;
        }
        meta.next = Stage.POLICY;
        bool mapped = relay_source.apply().hit;
        if (mapped && meta.resumed == 0) { return; }

        bit<32> slot;
        hash(slot, HashAlgorithm.crc32, 32w0, { meta.sid.relay_sid, hdr.ipv6.source },
             RELAY_QUESTION_SLOTS);
        if (mapped) {
            relay_asked.write(slot, 0);
            return;
        }
        bit<32> ticks;
        bit<32> asked;
        relay_ticks.read(ticks, 0);
        relay_asked.read(asked, slot);
        // What came from the controller is never sent back to it.
        if (meta.resumed == 0 && meta.originated == 0 && asked != ticks + 1) {
            bit<2> color;
            punt_meter.execute_meter((bit<32>) (bit<8>) PuntReason.RELAY_SOURCE, color);
            if (color != METER_RED) {
                relay_asked.write(slot, ticks + 1);
                meta.punt = PuntReason.RELAY_SOURCE;
                meta.next = Stage.DONE;
                return;
            }
        }
        fallbacks.count((bit<32>) (bit<8>) Fallback.RELAY_UNMAPPED);
    }
}

#endif
