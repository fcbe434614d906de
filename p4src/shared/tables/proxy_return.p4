// The kind of proxy that each attachment of a service returns its packets to.

#ifndef SEGUE_TABLES_PROXY_RETURN_P4
#define SEGUE_TABLES_PROXY_RETURN_P4

control ProxyReturnTable(inout metadata_t meta) {
    @name(".proxy_return_counter") ENTRY_COUNTER proxy_return_counter;

    // `inner` is a protocol number. The static cache is list 0 of `path`.
    @name(".return_static")
    action return_static(bit<8> inner, path_t path) {
        proxy_return_counter.count();
        meta.inbound.inner = inner;
        meta.path = path;
    }

    @name(".return_dynamic")
    action return_dynamic(bit<8> inner) {
        proxy_return_counter.count();
        meta.inbound.inner = inner;
        meta.inbound.from_cache = 1;
    }

    @name(".return_masqueraded")
    action return_masqueraded(bit<1> nat, bit<1> caching) {
        proxy_return_counter.count();
        meta.inbound.masqueraded = 1;
        meta.inbound.nat = nat;
        meta.inbound.from_cache = caching;
    }

    @name(".no_cache")
    action no_cache() {
        meta.drop = DropReason.NO_CACHE;
    }

    @name(".proxy_return") @id(4)
    SMALL_KEY
    table proxy_return {
        key = { meta.attachment: exact @name("attachment"); }
        actions = { return_static; return_dynamic; return_masqueraded; @defaultonly no_cache; }
        const default_action = no_cache;
        counters = proxy_return_counter;
        size = ATTACHMENT_TABLE_SIZE;
    }

    apply {
        proxy_return.apply();
    }
}

#endif
