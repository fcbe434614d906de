// The chip has 4,096 bits for fields that the parser or deparser touch, and the program has more.
// So fields that are never needed at once share their bits. These annotate the ingress control.

// Any other metadata starts at 0, even where the compiler overlays it.
@pa_auto_init_metadata

// A punt's header is valid only in its second pass. In the first it holds the resubmit data.
@pa_alias("ingress", "meta.punt", "hdr.packet_in.reason")
@pa_alias("ingress", "meta.ingress_port", "hdr.packet_in.port")
@pa_alias("ingress", "meta.punt_vrf", "hdr.packet_in.vrf")
@pa_alias("ingress", "meta.offset", "hdr.packet_in.offset")
@pa_alias("ingress", "meta.value", "hdr.packet_in.value")
// A packet is punted, relayed or steered, never two of them.
@pa_alias("ingress", "meta.address", "hdr.packet_in.address")
@pa_alias("ingress", "meta.tunnel.source", "hdr.packet_in.address")
@pa_alias("ingress", "meta.service_sid", "hdr.packet_in.address")

// All of these are last read before a list or the cache fills the pushed headers.
@pa_alias("ingress", "meta.current", "hdr.pushed.ipv6.destination")
@pa_alias("ingress", "meta.arrival.own_ipv6", "hdr.pushed.ipv6.source")
@pa_alias("ingress", "meta.sid.relay_sid", "hdr.pushed.segment1.sid")
@pa_alias("ingress", "meta.high_buckets", "hdr.pushed.segment2.sid")
@pa_alias("ingress", "meta.low_buckets", "hdr.pushed.segment3.sid")

// The first of each pair is written after the last read of the second, or for other packets.
@pa_alias("ingress", "meta.arrival.own_ipv4", "meta.outbound.usable")
@pa_alias("ingress", "meta.spread.seed", "meta.outbound.usable")
@pa_alias("ingress", "meta.path", "meta.policy")
@pa_alias("ingress", "meta.group", "meta.sid.proxy")
@pa_alias("ingress", "meta.mtu", "meta.sid.service")

// A gateway cannot compare a word that is split over overlaid containers.
@pa_no_overlay("ingress", "hdr.ipv6.destination")
// The resubmit data is made of whole containers.
@pa_container_size("ingress", "hdr.packet_in.reason", 8)
// This header is never emitted, and the compiler would give it a CLOT that the parser lacks.
@do_not_use_clot("ingress", "hdr.packet_out.mode")
@do_not_use_clot("ingress", "hdr.packet_out.port")
@do_not_use_clot("ingress", "hdr.packet_out.vrf")
