"""Cables that can fail silently.

Every interface is one end of a veth pair. The other end is in a separate network namespace, on a
Linux bridge (a hub) with the other ends of its link. Taking that end off the bridge loses the
frames and leaves the carrier up.
"""

import re
import secrets
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .system import inside, ip, run, sysctl

# The switches enforce the MTU. The veths leave room for the header and tags of a layer 2 payload.
MTU_HEADROOM = 64
LONGEST_NAME = 15


@dataclass(frozen=True)
class Plug:
    """An interface's veth peer, and the `fail` targets that take it off its hub."""

    device: str
    hub: str
    fails_with: frozenset[str]


def safe_name(name: str) -> str:
    """A name that the prompt can read as one word, and that can name a file."""
    return re.sub(r"[^A-Za-z0-9_.-]", "_", name.replace("/", "-").replace(":", "-"))


class Wires:
    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._plugs: list[Plug] = []
        self._hubs: list[str] = []
        self._first_plugs: dict[str, str] = {}
        self._token = secrets.token_hex(2)
        self.failed: set[str] = set()
        sysctl(
            pid,
            "net/ipv6/conf/default/disable_ipv6=1",
            "net/bridge/bridge-nf-call-iptables=0",
            "net/bridge/bridge-nf-call-ip6tables=0",
        )

    @property
    def targets(self) -> set[str]:
        return {name for plug in self._plugs for name in plug.fails_with}

    def hub(self) -> str:
        name = f"hub{len(self._hubs)}"
        self._hubs.append(name)
        # A bridge that remembers no address floods every frame.
        ip(self._pid, [f"link add name {name} up type bridge ageing_time 0 mcast_snooping 0"])
        return name

    def plug(self, hub: str, owner: int | None, name: str, mtu: int, fails_with: set[str]) -> str:
        """Makes an interface, still down, in the owner's namespace. Returns its actual name."""
        device = f"wire{len(self._plugs)}"
        if len(name) > LONGEST_NAME or (owner is None and Path("/sys/class/net", name).exists()):
            name = f"sg{self._token}-{len(self._plugs)}"
        # The lab's own process is number 1, and is in the machine's network namespace.
        peer = f"peer name {name} mtu {mtu} netns {owner or 1}"
        ip(
            self._pid,
            [
                f"link add name {device} mtu {mtu + MTU_HEADROOM} type veth {peer}",
                f"link set dev {device} master {hub} up",
            ],
        )
        # With offloads, a software switch would get oversized segments and missing checksums.
        run(owner, "ethtool", "--offload", name, "rx", "off", "tx", "off", "sg", "off")
        self._plugs.append(Plug(device, hub, frozenset(fails_with)))
        self._first_plugs.setdefault(hub, device)
        return name

    def set_failed(self, target: str, *, failed: bool) -> None:
        (self.failed.add if failed else self.failed.discard)(target)
        ip(
            self._pid,
            [
                f"link set dev {plug.device} "
                + ("nomaster" if plug.fails_with & self.failed else f"master {plug.hub}")
                for plug in self._plugs
                if target in plug.fails_with
            ],
        )

    def capture(self, hub: str, file: Path) -> subprocess.Popen[bytes]:
        """Records both directions of a link, from the moment that this returns."""
        command = ["tcpdump", "-i", self._first_plugs[hub], "-U", "--immediate-mode", "-w", "-"]
        with file.open("wb") as out:
            tcpdump = subprocess.Popen(
                inside(self._pid, command),
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=subprocess.PIPE,
                start_new_session=True,
            )
        if tcpdump.stderr is not None:
            tcpdump.stderr.readline()
        return tcpdump

    def remove(self) -> None:
        """The kernel would do this too, but only some time after the lab has ended."""
        ip(self._pid, [f"link set dev {plug.device} group 1" for plug in self._plugs])
        if self._plugs:
            ip(self._pid, ["link delete group 1"])
