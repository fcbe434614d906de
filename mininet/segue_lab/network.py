"""Builds a topology as a Mininet network."""

import ipaddress
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from mininet.link import Intf, Link
from mininet.net import Mininet
from mininet.node import Host, Node, Switch

from . import machines
from .programs import Program, Programs
from .system import ip, sysctl
from .topology import Instance, Port, Topology
from .wires import MTU_HEADROOM, Wires, safe_name


class Interface(Intf):
    """An interface that already exists. The prompt replaces its node's name by its address."""

    def __init__(self, name: str, node: Node, port: int, addresses: Sequence[str] = ()) -> None:
        super().__init__(name, node, port, moveIntfFn=lambda *_: None, up=None)
        if addresses:
            first = min(map(ipaddress.ip_interface, addresses), key=lambda each: each.version)
            self.ip, self.prefixLen = str(first.ip), first.network.prefixlen

    def updateIP(self) -> str | None:
        return self.ip


class Cable(Link):
    """Two interfaces on one hub, so that `net`, `links` and `link` work as usual."""

    def __init__(self, one: Interface, other: Interface) -> None:
        self.intf1, self.intf2 = one, other
        one.link = other.link = self


class P4Switch(Switch):
    program: Program

    def start(self, _controllers: Any = None) -> None:
        self.program.start()

    def stop(self, **_: Any) -> None:
        self.program.stop()


class Lab:
    def __init__(self, topology: Topology, blocked_ports: Sequence[int]) -> None:
        self.net = Mininet(topo=None, build=False, controller=None)
        self.wires = Wires(Host("wires").pid)
        self._topology = topology
        self._blocked_ports = blocked_ports
        self._switches: dict[str, P4Switch] = {}
        # By the name of a switch's port.
        self._ends: dict[str, tuple[str, Interface]] = {}
        self._captures: list[subprocess.Popen[bytes]] = []

    def build(self) -> None:
        for number, node in enumerate(self._topology.nodes, start=1):
            self._switches[node.name] = self.net.addSwitch(
                safe_name(node.name), cls=P4Switch, dpid=f"{number:x}"
            )
        for link in self._topology.links:
            hub = self.wires.hub()
            fails_with = {link.a.name, link.b.name, *link.srlgs}
            ends = [self._switch_end(port, hub, fails_with) for port in (link.a, link.b)]
            self.net.links.append(Cable(*ends))
        for host in self._topology.hosts:
            machine = self.net.addHost(safe_name(host.name), ip=None)
            machines.prepare(machine.pid)
            device = self._join(machine, host.port, host.mtu, host.addresses, {host.name})
            machines.set_up_host(machine.pid, host, device)
        for instance in self._topology.instances:
            self._add_service(instance)

    def _add_service(self, instance: Instance) -> None:
        # Not among the hosts, which `pingall` expects to reach each other.
        machine = self.net.nameToNode[safe_name(instance.name)] = Host(safe_name(instance.name))
        machines.prepare_service(machine.pid, self._blocked_ports)
        names = {instance.service, instance.name}
        for number, link in enumerate(instance.attachments):
            devices = [
                self._join(machine, port, link.mtu, link.addresses, names)
                for port in dict.fromkeys((link.out, link.back))
            ]
            machines.attach_service(machine.pid, link, number, devices)

    def _switch_end(self, port: Port, hub: str, fails_with: set[str]) -> Interface:
        name = f"{safe_name(port.node)}-eth{port.number}"
        name = self.wires.plug(hub, None, name, port.mtu + MTU_HEADROOM, fails_with | {port.node})
        # Keeps the machine's own IP stack from using the interface.
        sysctl(None, f"net/ipv6/conf/{name}/disable_ipv6=1", f"net/ipv4/conf/{name}/forwarding=0")
        ip(None, [f"link set dev {name} arp off up"])
        end = Interface(name, self._switches[port.node], port.number)
        self._ends[port.name] = hub, end
        return end

    def _join(
        self, machine: Host, port: Port, mtu: int, addresses: Sequence[str], names: set[str]
    ) -> str:
        """Services on different VLANs share a port, and so its hub."""
        if port.name not in self._ends:
            self._switch_end(port, self.wires.hub(), {port.name})
        hub, far = self._ends[port.name]
        number = len(machine.intfs)
        device = self.wires.plug(hub, machine.pid, f"{machine.name}-eth{number}", mtu, names)
        self.net.links.append(Cable(Interface(device, machine, number, addresses), far))
        return device

    def capture(self, folder: Path) -> None:
        """One file for each link, named after the switch ports on it."""
        ports_by_hub: dict[str, list[str]] = {}
        for port, (hub, _) in self._ends.items():
            ports_by_hub.setdefault(hub, []).append(safe_name(port))
        for hub, ports in ports_by_hub.items():
            self._captures.append(self.wires.capture(hub, folder / f"{'_'.join(ports)}.pcap"))

    def start_switches(self, programs: Programs) -> None:
        for node in self._topology.nodes:
            switch = self._switches[node.name]
            interfaces = {port.number: self._ends[port.name][1].name for port in node.ports}
            switch.program = programs.switch(node, interfaces)
            switch.start()

    def close(self) -> None:
        for capture in self._captures:
            capture.terminate()
        for capture in self._captures:
            capture.wait()
        self.wires.remove()
