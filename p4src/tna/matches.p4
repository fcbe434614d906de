// Names for the cells of the constant tables. The chip has no cheap way to combine conditions, so a
// decision is a table, and its first matching row wins. A row lists its cells in the order of the
// table's key, with _ for "any". P4 has no constant for a mask or a range, so those are defines.

#ifndef SEGUE_MATCHES_P4
#define SEGUE_MATCHES_P4

// Whether a header is valid.
const bool WITH_SRH = true;
const bool WITH_IPV4 = true;
const bool WITH_IPV6 = true;
const bool WITH_PORTS = true;
const bool NOTHING_PUSHED = false;

// Flags of the metadata, each named after its field.
const bit<1> ASKS = 1;
const bit<1> BACKUP = 1;
const bit<1> BAD_CHECKSUM = 1;
const bit<1> CACHING = 1;
const bit<1> DENIED = 1;
const bit<1> EXPIRED = 1;
const bit<1> FOR_FORWARDER = 1;
const bit<1> FROM_CACHE = 1;
const bit<1> FROM_SERVICE = 1;
const bit<1> HANDED_OVER = 1;
const bit<1> HAS_CURRENT = 1;
const bit<1> IS_OAM = 1;
const bit<1> MASQUERADED = 1;
const bit<1> NAT = 1;
const bit<1> NOT_AT_CURRENT = 0;
const bit<1> NOT_AT_RELAY_SID = 0;
const bit<1> NOT_CACHING = 0;
const bit<1> NOT_FROM_CACHE = 0;
const bit<1> NOT_MASQUERADED = 0;
const bit<1> NOT_READDRESSED = 0;
const bit<1> NO_CURRENT = 0;
const bit<1> NO_NAT = 0;
const bit<1> NO_SERVICE_SID = 1;
const bit<1> ORIGINATED = 1;
const bit<1> PSP = 1;
const bit<1> READDRESSED = 1;
const bit<1> SERVICE_SID = 0;
const bit<1> STRIP = 1;
const bit<1> TAKES_IPV4 = 1;
const bit<1> TAKES_IPV6 = 1;
const bit<1> TRUSTED = 1;
const bit<1> UNWRAP = 1;
const bit<1> WANTED = 1;

// Header fields.
const bit<4> VERSION_4 = 4;
const bit<4> VERSION_6 = 6;
const bit<8> NO_SEGMENT_LEFT = 0;
const bit<8> ONE_SEGMENT_LEFT = 1;
const bit<12> NO_VLAN = 0;
// A hop limit or TTL of 0 or 1.
#define LAST_HOP 0 &&& 0xfe
// RFC 9259, 2.1.
#define O_FLAG 0x20 &&& 0x20
#define TRACEROUTE FIRST_TRACEROUTE_PORT .. LAST_TRACEROUTE_PORT

// ICMPv6's type and code, which are read as a source port.
#define ICMPV6_ERROR 0 .. 0x7fff
#define ICMPV6_INFORMATIONAL 0x8000 &&& 0x8000
#define NEIGHBOUR_DISCOVERY 0x8500 .. 0x89ff

// The top 16 bits of an address.
#define IPV6_MULTICAST 0xff00 &&& 0xff00
#define IPV6_LINK_LOCAL 0xfe80 &&& 0xffc0
#define IPV4_THIS_NETWORK 0x0000 &&& 0xff00
#define IPV4_LOOPBACK 0x7f00 &&& 0xff00
#define IPV4_LINK_LOCAL 0xa9fe
#define IPV4_MULTICAST_OR_RESERVED 0xe000 &&& 0xe000

#endif
