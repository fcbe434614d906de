"""The processes of the switches and of the controller. All of them listen on loopback."""

import subprocess
import time
import urllib.request
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from .system import SEGUE, LabError, LoopbackPorts, as_user
from .topology import Node
from .wires import safe_name

BMV2 = "simple_switch_grpc"
CPU_PORT = 510
STATUS_PORT = 8986
START_SECONDS = 120


class Program:
    """A process that can be stopped and started again, with a log."""

    def __init__(self, name: str, command: Sequence[str], logs: Path, **options: Any) -> None:
        self.name = name
        self.log = logs / f"{safe_name(name)}.log"
        self._command = command
        self._options = options
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        if self._process is None or self._process.poll() is not None:
            with self.log.open("ab") as log:
                # In a session of its own, so that Ctrl-C at the prompt does not reach it.
                self._process = subprocess.Popen(
                    self._command,
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    start_new_session=True,
                    **self._options,
                )

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.wait()

    def check_running(self) -> None:
        if self._process is not None and self._process.poll() is not None:
            raise LabError(f"{self.name} has stopped:\n{self.last_lines()}")

    def last_lines(self) -> str:
        return "\n".join(self.log.read_text(errors="replace").splitlines()[-15:])


class Programs:
    def __init__(self, logs: Path, *, bmv2: bool) -> None:
        self._logs = logs
        self._bmv2 = bmv2
        self._ports = LoopbackPorts()
        self._address_overrides: list[str] = []
        self._all: list[Program] = []
        self.addresses: dict[str, str] = {}
        self.status = f"127.0.0.1:{self._ports.take(STATUS_PORT)}"

    def switch(self, node: Node, interfaces: Mapping[int, str]) -> Program:
        """It listens where the file says if it can, so that `segue diff` needs no options."""
        port = self._ports.take(node.grpc_port or 0)
        address = self.addresses[node.name] = f"127.0.0.1:{port}"
        device_id = node.device_id
        if port != node.grpc_port:
            self._address_overrides += ["--switch", f"{node.name}={address}"]
            device_id = 1
        options = ["--device-id", str(device_id)]
        for number, interface in interfaces.items():
            options += ["-i", f"{number}@{interface}"]
        if self._bmv2:
            target = ["--grpc-server-addr", address, "--cpu-port", str(CPU_PORT)]
            command = [BMV2, "--no-p4", "--log-level", "off", *options, "--", *target]
        else:
            command = [SEGUE, "switch", "--listen", address, *options]
        return self._keep(Program(f"switch {node.name}", command, self._logs))

    def controller(self, network: str) -> Program:
        command = [SEGUE, "run", network, "--status", self.status, *self._address_overrides]
        return self._keep(Program("controller", command, self._logs, **as_user()))

    def segue(self, *arguments: str) -> None:
        subprocess.run([SEGUE, *arguments], check=False, **as_user())

    def diff(self, network: str) -> None:
        self.segue("diff", network, *self._address_overrides)

    def _keep(self, program: Program) -> Program:
        self._all.append(program)
        return program

    def await_programmed(self) -> None:
        # Ignores any HTTP proxy in the environment, since the controller is on loopback.
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        deadline = time.monotonic() + START_SECONDS
        while time.monotonic() < deadline:
            for program in self._all:
                program.check_running()
            try:
                with opener.open(f"http://{self.status}/health", timeout=5):
                    return
            except OSError:
                time.sleep(0.2)
        raise LabError(
            f"the switches were not programmed in {START_SECONDS} s:\n{self._all[-1].last_lines()}"
        )
