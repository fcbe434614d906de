"""The files and constants of Segue's P4 program that the tests need."""

import ipaddress
import struct
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
P4INFO = ROOT / "p4src/compiled/bmv2/segue.p4info.txtpb"
DEVICE_CONFIG = ROOT / "p4src/compiled/bmv2/segue.json"

# Values of the enums in p4src/shared/types.p4.
EMIT = 0
RESUME = 2
NEIGHBOUR = 5
LOCAL = 6

NODE = "2001:db8::1"
WAIT_SECONDS = 60


def udp_frame(destination: str, hop_limit: int = 64, payload: bytes = b"hello") -> bytes:
    """An IPv6 frame. No switch on the way reads the UDP checksum."""
    udp = struct.pack("!4H", 4000, 5000, 8 + len(payload), 0xFFFF) + payload
    return (
        bytes.fromhex("020000000002 020000000001 86dd")
        + struct.pack("!IHBB", 6 << 28, len(udp), 17, hop_limit)
        + ipaddress.IPv6Address("2001:db8:a::1").packed
        + ipaddress.IPv6Address(destination).packed
        + udp
    )
