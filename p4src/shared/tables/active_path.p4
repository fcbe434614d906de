// All of a policy's lists are installed ahead of time, and its one entry here says which are in
// use, so every failover is one MODIFY.

#ifndef SEGUE_TABLES_ACTIVE_PATH_P4
#define SEGUE_TABLES_ACTIVE_PATH_P4

control ActivePathTable(inout metadata_t meta) {
    @name(".policy_counter") ENTRY_COUNTER policy_counter;

    // Each hex digit of `buckets` is the list for one 64th of the flows, bucket 0 last. Changing
    // only a failed list's digits leaves all other flows where they are.
    @name(".use_path")
    action use_path(path_t path, bit<256> buckets) {
        policy_counter.count();
        meta.path = path;
        meta.high_buckets = buckets[255:128];
        meta.low_buckets = buckets[127:0];
        meta.next = Stage.LIST;
    }

    // RFC 9256, 8.1: steered traffic is routed, and traffic to the binding SID is dropped.
    @name(".invalid")
    action invalid() {
        policy_counter.count();
    }

    // RFC 9256, 8.2.
    @name(".drop_upon_invalid")
    action drop_upon_invalid() {
        policy_counter.count();
        meta.may_route = 0;
    }

    @name(".active_path") @id(15)
    table active_path {
        key = { meta.policy: exact @name("policy"); }
        actions = { use_path; invalid; drop_upon_invalid; }
        const default_action = invalid;
        counters = policy_counter;
        size = POLICY_TABLE_SIZE;
    }

    apply {
        active_path.apply();
    }
}

#endif
