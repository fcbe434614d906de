// The chip's counters, hashes and registers, behind controls that the pipeline can call.

#ifndef SEGUE_EXTERNS_P4
#define SEGUE_EXTERNS_P4

#define ENTRY_COUNTER DirectCounter<bit<32>>(CounterType_t.PACKETS)
// The assembler crashes when a gateway shares a bus with an SRAM table that stores no key bits.
#define SMALL_KEY @ternary(1)
// Stratum sends no idle time-outs, so the controller ages mappings by their counters.
#define IDLE_TIMEOUT_PROPERTY

parser CheckedIpv4(packet_in packet, out ipv4_t ipv4, inout bit<1> bad) {
    Checksum() checksum;

    state start {
        packet.extract(ipv4);
        checksum.add(ipv4);
        bad = (bit<1>) checksum.verify();
        transition accept;
    }
}

// The two architectures declare and call a hash differently, and a control cannot be generic.
#define HASHER(name) Hash<bit<32>>(HashAlgorithm_t.CRC32) name;
#define HASH(name, ...) meta.flow_hash = name.get({ __VA_ARGS__ })

struct words_t {
    bit<32> high;
    bit<32> low;
}

// Half an address: stores `value` or loads `cached`, as `meta.cache` says.
control CacheCell(in metadata_t meta, in bit<64> value, inout bit<64> cached) {
    @hidden Register<words_t, attachment_t>(ATTACHMENT_TABLE_SIZE) cells;

    RegisterAction<words_t, attachment_t, bit<32>>(cells) writer = {
        void apply(inout words_t cell) {
            cell.high = value[63:32];
            cell.low = value[31:0];
        }
    };

    RegisterAction2<words_t, attachment_t, bit<32>, bit<32>>(cells) reader = {
        void apply(inout words_t cell, out bit<32> first, out bit<32> second) {
            first = cell.high;
            second = cell.low;
        }
    };

    action write() {
        writer.execute(meta.attachment);
    }

    action read() {
        cached[63:32] = reader.execute(meta.attachment, cached[31:0]);
    }

    @hidden
    table access {
        key = { meta.cache: exact; }
        actions = { read; write; @defaultonly NoAction; }
        const default_action = NoAction;
        const entries = { CacheUse.READ: read(); CacheUse.WRITE: write(); }
    }

    apply {
        access.apply();
    }
}

struct counts_t {
    bit<8> segments_left;
    bit<8> count;
}

// A count of 0 means that nothing has been cached.
control CacheCounts(inout metadata_t meta, in bit<8> segments_left, in bit<8> last_entry,
                    inout bit<8> cached_left) {
    @hidden Register<counts_t, attachment_t>(ATTACHMENT_TABLE_SIZE) cells;

    RegisterAction<counts_t, attachment_t, bit<8>>(cells) writer = {
        void apply(inout counts_t cell) {
            cell.segments_left = segments_left;
            cell.count = last_entry + 1;
        }
    };

    RegisterAction2<counts_t, attachment_t, bit<8>, bit<8>>(cells) reader = {
        void apply(inout counts_t cell, out bit<8> first, out bit<8> second) {
            first = cell.segments_left;
            second = cell.count;
        }
    };

    action write() {
        writer.execute(meta.attachment);
    }

    action read() {
        cached_left = reader.execute(meta.attachment, meta.tunnel.count);
    }

    @hidden
    table access {
        key = { meta.cache: exact; }
        actions = { read; write; @defaultonly NoAction; }
        const default_action = NoAction;
        const entries = { CacheUse.READ: read(); CacheUse.WRITE: write(); }
    }

    apply {
        access.apply();
    }
}

control AskOnceAnEpoch(in ipv6_address_t source, inout metadata_t meta) {
    @hidden Register<bit<16>, bit<13>>(RELAY_QUESTION_SLOTS) asked;
    Hash<bit<13>>(HashAlgorithm_t.CRC16) slot;

    RegisterAction<bit<16>, bit<13>, bit<1>>(asked) ask = {
        void apply(inout bit<16> last, out bit<1> due) {
            due = last != meta.epoch ? 1w1 : 1w0;
            last = meta.epoch;
        }
    };

    apply {
        meta.asks = ask.execute(slot.get({ source }));
    }
}

control PuntMeter(in PuntReason reason, inout bit<1> over_budget) {
    @name(".punt_meter")
    Meter<bit<8>>(16, MeterType_t.PACKETS, 1, 0, 0) punt_meter;

    apply {
        over_budget = (bit<1>) punt_meter.execute((bit<8>) reason);
    }
}

control CountPunt(in PuntReason reason) {
    @name(".punts") Counter<bit<32>, bit<8>>(16, CounterType_t.PACKETS) punts;

    apply {
        punts.count((bit<8>) reason);
    }
}

control CountDrop(in DropReason reason) {
    @name(".drops") Counter<bit<32>, bit<8>>(32, CounterType_t.PACKETS) drops;

    apply {
        drops.count((bit<8>) reason);
    }
}

control CountFallback(in Fallback fallback) {
    @name(".fallbacks") Counter<bit<32>, bit<8>>(4, CounterType_t.PACKETS) fallbacks;

    apply {
        fallbacks.count((bit<8>) fallback);
    }
}

#endif
