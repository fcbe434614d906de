"""Sets up Linux in the namespaces of hosts and services."""

import ipaddress
import sys
from collections.abc import Sequence

from .system import LabError, ip, run, sysctl
from .topology import Attachment, Host

FIREWALL = """
table inet firewall {{
    chain forward {{
        type filter hook forward priority filter; policy accept;
        meta l4proto {{ tcp, udp }} th dport {{ {ports} }} counter drop
        counter comment "passed"
    }}
    chain output {{
        type filter hook output priority filter; policy accept;
        icmpv6 type nd-redirect drop
    }}
}}
"""


def prepare(pid: int) -> None:
    """Call this before adding interfaces, which take these settings as their defaults."""
    sysctl(pid, "net/ipv6/conf/default/accept_dad=0", "net/ipv6/conf/default/accept_ra=0")
    ip(pid, ["link set dev lo up"])


def set_up_host(pid: int, host: Host, device: str) -> None:
    lines = [f"link set dev {device} address {host.mac} up"]
    lines += [f"address add {address} dev {device}" for address in host.addresses]
    first_of_family = {_version(gateway): gateway for gateway in reversed(host.gateways)}
    lines += [f"route add default via {gateway}" for gateway in first_of_family.values()]
    # The host answers for every prefix that the network file routes to it.
    lines += [f"route add local {prefix} dev lo" for prefix in host.prefixes]
    ip(pid, lines)
    if host.sids:
        sysctl(pid, "net/ipv6/conf/all/forwarding=1")
        ends = [f"route add {sid} encap seg6local action End dev {device}" for sid in host.sids]
        try:
            ip(pid, ends)
        except LabError:
            warn(f"this kernel has no SRv6, so host {host.name} will not run its SIDs")


def prepare_service(pid: int, blocked_ports: Sequence[int]) -> None:
    prepare(pid)
    # A packet leaves by the link it came in on, and a BFD echo's source is its destination.
    settings = ["net/ipv4/ip_forward=1", "net/ipv6/conf/all/forwarding=1"]
    for scope in ("all", "default"):
        settings += [f"net/ipv4/conf/{scope}/{key}=0" for key in ("rp_filter", "send_redirects")]
    sysctl(pid, *settings, "net/bridge/bridge-nf-call-iptables=0")
    run(pid, "nft", "-f", "-", text=FIREWALL.format(ports=", ".join(map(str, blocked_ports))))


def attach_service(pid: int, link: Attachment, number: int, devices: Sequence[str]) -> None:
    """`devices` is the receiving interface, followed by the sending one if it is different."""
    ip(pid, [f"link set dev {device} address {link.mac} up" for device in devices])
    if link.vlan:
        tagged = [f"vlan{link.vlan}-{number}{side}" for side in "ab"[: len(devices)]]
        lines = [
            f"link add link {device} name {name} up type vlan id {link.vlan}"
            for device, name in zip(devices, tagged, strict=True)
        ]
        try:
            ip(pid, lines)
        except LabError:
            warn(f"this kernel has no VLANs, so the service at {link.out.name} stays down")
            return
        devices = tagged
    if link.bridged:
        _bridge(pid, link, f"bridge{number}", devices)
    else:
        _route_back(pid, link, 100 + number, devices[0], devices[-1])


def _bridge(pid: int, link: Attachment, name: str, devices: Sequence[str]) -> None:
    hairpin = "on" if len(devices) == 1 else "off"
    lines = [f"link add name {name} address {link.mac} up type bridge ageing_time 0"]
    for device in devices:
        lines.append(f"link set dev {device} master {name}")
        lines.append(f"link set dev {device} type bridge_slave hairpin {hairpin}")
    ip(pid, lines + [f"address add {address} dev {name}" for address in link.addresses])


def _route_back(pid: int, link: Attachment, table: int, receiving: str, sending: str) -> None:
    """Each link has a routing table of its own, so a packet returns to the forwarder it left."""
    for address, gateway in zip(link.addresses, link.gateways, strict=True):
        lines = [
            f"address add {address} dev {receiving} noprefixroute",
            f"route replace {gateway} dev {sending}",
            f"neighbour replace {gateway} lladdr {link.back.mac} dev {sending}",
            f"route add default via {gateway} dev {sending} onlink table {table}",
            f"rule add iif {receiving} table {table}",
        ]
        ip(pid, lines, f"-{_version(gateway)}")


def _version(address: str) -> int:
    return ipaddress.ip_address(address).version


def warn(message: str) -> None:
    print(f"lab: warning: {message}", file=sys.stderr)
