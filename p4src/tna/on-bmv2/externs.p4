// bmv2's stand-ins for the controls of ../externs.p4.

#ifndef SEGUE_EXTERNS_P4
#define SEGUE_EXTERNS_P4

#define ENTRY_COUNTER direct_counter(CounterType.packets)
#define SMALL_KEY
#define IDLE_TIMEOUT_PROPERTY

// The shell checks the checksum.
parser CheckedIpv4(packet_in packet, out ipv4_t ipv4, inout bit<1> bad) {
    state start {
        packet.extract(ipv4);
        transition accept;
    }
}

#define HASH(name, ...) hash(meta.flow_hash, HashAlgorithm.crc32, 32w0, { __VA_ARGS__ }, 64w1 << 32)
#define HASHER(name)

// The pipe is part of the index, since each pipe has registers of its own.
const bit<32> CELLS = 4 * ATTACHMENT_TABLE_SIZE;

control CacheCell(in metadata_t meta, in bit<64> value, inout bit<64> cached) {
    @hidden register<bit<64>>(CELLS) cells;

    apply {
        if (meta.cache == CacheUse.WRITE) {
            cells.write((bit<32>) (meta.pipe ++ meta.attachment), value);
        } else {
            cells.read(cached, (bit<32>) (meta.pipe ++ meta.attachment));
        }
    }
}

control CacheCounts(inout metadata_t meta, in bit<8> segments_left, in bit<8> last_entry,
                    inout bit<8> cached_left) {
    @hidden register<bit<16>>(CELLS) cells;

    apply {
        if (meta.cache == CacheUse.WRITE) {
            cells.write((bit<32>) (meta.pipe ++ meta.attachment),
                        segments_left ++ (last_entry + 1));
        } else {
            bit<16> cell;
            cells.read(cell, (bit<32>) (meta.pipe ++ meta.attachment));
            cached_left = cell[15:8];
            meta.tunnel.count = cell[7:0];
        }
    }
}

control AskOnceAnEpoch(in ipv6_address_t source, inout metadata_t meta) {
    @hidden register<bit<16>>(RELAY_QUESTION_SLOTS) asked;

    apply {
        bit<32> slot;
        hash(slot, HashAlgorithm.crc16, 32w0, { source }, RELAY_QUESTION_SLOTS);
        bit<16> last;
        asked.read(last, slot);
        meta.asks = (bit<1>) (last != meta.epoch);
        asked.write(slot, meta.epoch);
    }
}

control PuntMeter(in PuntReason reason, inout bit<1> over_budget) {
    @name(".punt_meter")
    meter(16, MeterType.packets) punt_meter;

    apply {
        bit<2> color;
        punt_meter.execute_meter((bit<32>) (bit<8>) reason, color);
        over_budget = color[1:1];
    }
}

control CountPunt(in PuntReason reason) {
    @name(".punts") counter(16, CounterType.packets) punts;

    apply {
        punts.count((bit<32>) (bit<8>) reason);
    }
}

control CountDrop(in DropReason reason) {
    @name(".drops") counter(32, CounterType.packets) drops;

    apply {
        drops.count((bit<32>) (bit<8>) reason);
    }
}

control CountFallback(in Fallback fallback) {
    @name(".fallbacks") counter(4, CounterType.packets) fallbacks;

    apply {
        fallbacks.count((bit<32>) (bit<8>) fallback);
    }
}

#endif
