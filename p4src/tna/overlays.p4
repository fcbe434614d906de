// The chip has 4,096 bits for fields that the parser or deparser touch, and the program has more.
// So fields that are never needed at once share their bits. These annotate the ingress control.

// Any other metadata starts at 0, even where the compiler overlays it.
@pa_auto_init_metadata

#define SAME(metadata, field) @pa_alias("ingress", metadata, field)

// A punt's header is valid in its second pass alone. In the first, it holds what the ticket needs.
SAME("meta.punt", "hdr.packet_in.reason")
SAME("meta.ingress_port", "hdr.packet_in.port")
SAME("meta.punt_vrf", "hdr.packet_in.vrf")
SAME("meta.offset", "hdr.packet_in.offset")
SAME("meta.value", "hdr.packet_in.value")
// A packet is punted, relayed or steered, never two of them.
SAME("meta.address", "hdr.packet_in.address")
SAME("meta.tunnel.source", "hdr.packet_in.address")
SAME("meta.service_sid", "hdr.packet_in.address")

// All of these are last read before a list or the cache fills the pushed headers.
SAME("meta.current", "hdr.pushed.ipv6.destination")
SAME("meta.arrival.own_ipv6", "hdr.pushed.ipv6.source")
SAME("meta.sid.relay_sid", "hdr.pushed.segment1.sid")
SAME("meta.high_buckets", "hdr.pushed.segment2.sid")
SAME("meta.low_buckets", "hdr.pushed.segment3.sid")

// The first of each pair is written after the last read of the second, or for other packets.
SAME("meta.arrival.own_ipv4", "meta.outbound.usable")
SAME("meta.spread.seed", "meta.outbound.usable")
SAME("meta.path", "meta.policy")
SAME("meta.group", "meta.sid.proxy")
SAME("meta.mtu", "meta.sid.service")

// A gateway cannot compare a word that has been moved aside in pieces.
@pa_no_overlay("ingress", "hdr.ipv6.destination")
// A ticket is made of whole containers.
@pa_container_size("ingress", "hdr.packet_in.reason", 8)
// It never leaves, and the compiler would name a CLOT for it that the parser lacks.
@do_not_use_clot("ingress", "hdr.packet_out.mode")
@do_not_use_clot("ingress", "hdr.packet_out.port")
@do_not_use_clot("ingress", "hdr.packet_out.vrf")
