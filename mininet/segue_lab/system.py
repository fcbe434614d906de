"""Running the tools that the lab needs, and saying what is wrong when they fail."""

import importlib.util
import os
import pwd
import shutil
import socket
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

SEGUE = str(Path(__file__).resolve().parents[2] / "segue")
BAD_INPUT = 2
UNAVAILABLE = 3

# Each tool with its Debian package.
PACKAGES = {
    "mnexec": "mininet",
    "ifconfig": "net-tools",
    "ip": "iproute2",
    "ethtool": "ethtool",
    "nft": "nftables",
    "sysctl": "procps",
}


class LabError(Exception):
    """Ends the lab with a message and one of Segue's exit codes."""

    def __init__(self, message: str, code: int = UNAVAILABLE) -> None:
        super().__init__(message)
        self.code = code


def require_tools(*, capture: bool) -> None:
    tools = PACKAGES | ({"tcpdump": "tcpdump"} if capture else {})
    missing = {package for tool, package in tools.items() if shutil.which(tool) is None}
    found = importlib.util.find_spec("mininet")
    # A bare folder of that name, such as this one, has no origin.
    if found is None or found.origin is None:
        missing.add("mininet")
    if missing:
        raise LabError(f"tools are missing; run: sudo apt install {' '.join(sorted(missing))}")


def inside(pid: int | None, command: Sequence[str]) -> list[str]:
    """The command, in the network namespace of a process."""
    return [*([] if pid is None else ["nsenter", f"--net=/proc/{pid}/ns/net"]), *command]


def run(pid: int | None, *command: str, text: str | None = None) -> None:
    result = subprocess.run(
        inside(pid, command), input=text or "", capture_output=True, text=True, check=False
    )
    if result.returncode != 0:
        raise LabError(f"{' '.join(command)} failed: {result.stderr.strip()}")


def ip(pid: int | None, lines: Iterable[str], family: str | None = None) -> None:
    run(pid, "ip", *([family] if family else []), "-batch", "-", text="\n".join(lines) + "\n")


def sysctl(pid: int | None, *settings: str) -> None:
    """Keys are written with slashes, since an interface's name may have a dot."""
    run(pid, "sysctl", "--ignore", "--quiet", "--write", *settings)


def as_user() -> dict[str, Any]:
    """Popen arguments for what needs no root, so that the user owns a build's files."""
    if "SUDO_UID" not in os.environ:
        return {}
    user = pwd.getpwuid(int(os.environ["SUDO_UID"]))
    return {
        "user": user.pw_uid,
        "group": user.pw_gid,
        "extra_groups": os.getgrouplist(user.pw_name, user.pw_gid),
        "env": os.environ | {"HOME": user.pw_dir, "USER": user.pw_name},
    }


class LoopbackPorts:
    """Hands out TCP ports that are free now, each once."""

    def __init__(self) -> None:
        self._taken: set[int] = set()

    def take(self, preferred: int = 0) -> int:
        with socket.socket() as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                probe.bind(("127.0.0.1", preferred))
            except OSError:
                if preferred == 0:
                    raise
                return self.take()
            port: int = probe.getsockname()[1]
        if port in self._taken:
            return self.take()
        self._taken.add(port)
        return port
