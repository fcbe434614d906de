"""Mininet's prompt, with Segue's commands added."""

import difflib
import shlex
from collections.abc import Iterable
from typing import Any

from mininet.cli import CLI
from mininet.log import error, output

from .network import Lab
from .programs import Program, Programs

VIEWS = [
    "switches",
    "links",
    "policies",
    "bfd",
    "services",
    "relay",
    "neighbours",
    "counters",
    "entries",
    "events",
]


class Prompt(CLI):
    # So that a name such as FW-1 is one word.
    identchars = CLI.identchars + "-."

    def __init__(
        self, lab: Lab, programs: Programs, controller: Program, network: str, **options: Any
    ) -> None:
        self._lab = lab
        self._programs = programs
        self._controller = controller
        self._network = network
        super().__init__(lab.net, **options)

    def do_fail(self, line: str) -> None:
        """Fail something silently: frames vanish, and the carrier stays up.
        Usage: fail NODE:PORT | RISK-GROUP | NODE | HOST | SERVICE | SERVICE/INSTANCE"""
        self._set_failed(line.strip(), self._lab.wires.targets, failed=True)

    def do_restore(self, line: str) -> None:
        """Undo a `fail`.
        Usage: restore WHAT"""
        self._set_failed(line.strip(), self._lab.wires.failed, failed=False)

    def _set_failed(self, target: str, known: Iterable[str], *, failed: bool) -> None:
        choices = sorted(known)
        if target in choices:
            self._lab.wires.set_failed(target, failed=failed)
            output(f"{target} {'has failed' if failed else 'is restored'}\n")
        elif not choices:
            error("*** nothing has failed\n")
        else:
            close = difflib.get_close_matches(target, choices, n=1)
            hint = f"did you mean {close[0]}?" if close else f"choose from {', '.join(choices)}"
            error(f"*** cannot {'fail' if failed else 'restore'} '{target}'; {hint}\n")

    def do_show(self, line: str) -> None:
        """Ask the controller, as `segue show` does.
        Usage: show [policies | bfd | links | services | relay | counters | events | ...]"""
        self._ask("show", line.strip() or "policies")

    def do_service(self, line: str) -> None:
        """Drain a service, or mark its health, as `segue service` does.
        Usage: service NAME ACTION"""
        self._ask("service", line)

    def do_reload(self, line: str) -> None:
        """Apply the edited network file. The wiring stays as it is.
        Usage: reload [--dry-run]"""
        self._ask("reload", line)

    def _ask(self, command: str, line: str) -> None:
        try:
            arguments = shlex.split(line)
        except ValueError as problem:
            error(f"*** {problem}\n")
            return
        self._programs.segue(command, *arguments, "--controller", self._programs.status)

    def do_diff(self, _line: str) -> None:
        """Compare the switches' entries with the file's, as `segue diff` does."""
        self._programs.diff(self._network)

    def do_controller(self, line: str) -> None:
        """Kill the controller, or start it again.
        Usage: controller stop | start"""
        if line.strip() == "stop":
            self._controller.stop()
        elif line.strip() == "start":
            self._controller.start()
        else:
            error("*** usage: controller stop | start\n")

    def complete_fail(self, text: str, line: str, *_: int) -> list[str]:
        return _completions(text, line, self._lab.wires.targets)

    def complete_restore(self, text: str, line: str, *_: int) -> list[str]:
        return _completions(text, line, self._lab.wires.failed)

    def complete_show(self, text: str, line: str, *_: int) -> list[str]:
        return _completions(text, line, VIEWS)


def _completions(text: str, line: str, choices: Iterable[str]) -> list[str]:
    """Readline splits a word at ':' and '/', and `text` is only its last part."""
    word = line.partition(" ")[2].lstrip()
    return sorted(each[len(word) - len(text) :] for each in choices if each.startswith(word))
