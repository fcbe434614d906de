"""The wiring of a network file, as `segue check --json` reports it."""

import json
import subprocess
from dataclasses import dataclass
from typing import Any

from .system import SEGUE, LabError, as_user


@dataclass(frozen=True)
class Port:
    name: str
    node: str
    number: int
    mac: str
    mtu: int


@dataclass(frozen=True)
class Node:
    name: str
    ports: list[Port]
    # The P4Runtime port from the file, if it is for a bmv2 pipeline on loopback without TLS.
    grpc_port: int | None
    device_id: int


@dataclass(frozen=True)
class Link:
    a: Port
    b: Port
    srlgs: list[str]


@dataclass(frozen=True)
class Host:
    name: str
    port: Port
    mac: str
    mtu: int
    addresses: list[str]
    gateways: list[str]
    sids: list[str]
    prefixes: list[str]


@dataclass(frozen=True)
class Attachment:
    """A service's link to one forwarder, which sends from `out` and gets packets back on `back`."""

    out: Port
    back: Port
    vlan: int
    mac: str
    mtu: int
    addresses: list[str]
    gateways: list[str]
    bridged: bool


@dataclass(frozen=True)
class Instance:
    service: str
    name: str
    attachments: list[Attachment]


@dataclass(frozen=True)
class Topology:
    nodes: list[Node]
    links: list[Link]
    hosts: list[Host]
    instances: list[Instance]


def read(network: str) -> Topology:
    """Errors in the file, and the output of a build, go to standard error."""
    result = subprocess.run(
        [SEGUE, "check", "--json", network], stdout=subprocess.PIPE, check=False, **as_user()
    )
    if result.returncode != 0:
        raise LabError(f"cannot use {network}", result.returncode)
    found = json.loads(result.stdout)["network"]
    nodes = [_node(each) for each in found["nodes"]]
    ports = {port.name: port for node in nodes for port in node.ports}
    return Topology(
        nodes,
        [
            Link(ports[each["ends"][0]], ports[each["ends"][1]], each["srlgs"])
            for each in found["links"]
        ],
        [_host(each, ports) for each in found["hosts"]],
        [
            Instance(
                service["name"],
                service["name"] + ("" if len(service["instances"]) == 1 else "/" + each["name"]),
                [_attachment(attachment, ports) for attachment in each["ports"]],
            )
            for service in found["services"]
            for each in service["instances"]
        ],
    )


def _node(found: dict[str, Any]) -> Node:
    name = found["name"]
    ports = [
        Port(f"{name}:{each['number']}", name, each["number"], each["mac"], each["mtu"])
        for each in found["ports"]
    ]
    switch = found["p4runtime"]
    if switch and not switch["tls"] and found["pipeline"] == "bmv2":
        host, _, port = switch["address"].rpartition(":")
        if host == "127.0.0.1":
            return Node(name, ports, int(port), switch["device_id"])
    return Node(name, ports, None, 1)


def _host(found: dict[str, Any], ports: dict[str, Port]) -> Host:
    return Host(
        found["name"],
        ports[found["port"]],
        found["mac"],
        found["mtu"],
        found["addresses"],
        found["gateways"],
        found["sids"],
        found["prefixes"],
    )


def _attachment(found: dict[str, Any], ports: dict[str, Port]) -> Attachment:
    return Attachment(
        ports[found["out"]],
        ports[found["in"]],
        found["vlan"],
        found["mac"],
        found["mtu"],
        found["addresses"],
        found["gateways"],
        found["receives"] == "ethernet",
    )
