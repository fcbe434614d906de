"""The lab's command line."""

import argparse
import os
import shutil
import signal
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from . import topology
from .isolation import run_isolated
from .programs import BMV2, Programs
from .system import BAD_INPUT, LabError, require_tools

TELNET = 23


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="mininet/lab",
        description="Build a network file in Mininet, run Segue on it, and open the prompt.",
        epilog="example: sudo mininet/lab examples/two-paths.yaml",
    )
    parser.add_argument("network", metavar="NETWORK")
    parser.add_argument(
        "--switch",
        choices=("bmv2", "reference"),
        help=f"the default is bmv2 when {BMV2} is on PATH",
    )
    parser.add_argument("--pcap", metavar="DIR", type=Path, help="capture every link")
    parser.add_argument(
        "--block",
        metavar="PORT",
        type=_port,
        action="append",
        help=f"a TCP and UDP port that the services' firewalls drop ({TELNET}); may be repeated",
    )
    parser.add_argument(
        "--script", metavar="FILE", type=Path, help="run these commands in place of the prompt"
    )
    return parser.parse_args(arguments)


def _port(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 65535:
        raise argparse.ArgumentTypeError(f"'{text}' is not a port from 1 to 65535")
    return int(text)


def main(arguments: Sequence[str]) -> int:
    options = parse(arguments)
    # A script's background job starts with Ctrl-C ignored, which the prompt would inherit.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        bmv2 = _check(options)
        wiring = topology.read(options.network)
        logs = Path(tempfile.mkdtemp(prefix="segue-lab-"))
        logs.chmod(0o755)
        try:
            return run_isolated(lambda: _run(options, wiring, logs, bmv2=bmv2))
        finally:
            shutil.rmtree(logs, ignore_errors=True)
    except LabError as error:
        print(f"lab: {error}", file=sys.stderr)
        return error.code
    except KeyboardInterrupt:
        return 130


def _check(options: argparse.Namespace) -> bool:
    """Checks the options and tools before anything is built. Returns whether to run bmv2."""
    if options.script is not None and not options.script.is_file():
        raise LabError(f"there is no script {options.script}", BAD_INPUT)
    require_tools(capture=options.pcap is not None)
    installed = shutil.which(BMV2) is not None
    if options.switch == "bmv2" and not installed:
        raise LabError(f"{BMV2} is not on PATH; install bmv2, or use --switch reference")
    if os.geteuid() != 0:
        raise LabError("Mininet needs root; run this with sudo")
    if options.pcap is not None:
        try:
            options.pcap.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise LabError(f"cannot make {options.pcap}: {error.strerror}", BAD_INPUT) from error
    return installed and options.switch != "reference"


def _run(options: argparse.Namespace, wiring: topology.Topology, logs: Path, *, bmv2: bool) -> int:
    # Imported here, after _check has found that Mininet is installed.
    from mininet.log import setLogLevel

    from .network import Lab
    from .prompt import Prompt

    setLogLevel("output")
    print(f"Starting {len(wiring.nodes)} {'bmv2' if bmv2 else 'reference'} switches...", flush=True)
    lab = Lab(wiring, options.block or [TELNET])
    try:
        lab.build()
        if options.pcap is not None:
            lab.capture(options.pcap)
        programs = Programs(logs, bmv2=bmv2)
        lab.start_switches(programs)
        controller = programs.controller(options.network)
        controller.start()
        programs.await_programmed()
        for node, address in programs.addresses.items():
            print(f"  {node}: P4Runtime at {address}")
        print(f"Status page: http://{programs.status}/\nLogs: {logs}", flush=True)
        if options.script is None:
            print("Segue adds fail, restore, show, service, reload, diff and controller. Try help.")
            Prompt(lab, programs, controller, options.network)
        else:
            # Mininet polls its input while a command runs, so give it a pipe with no data.
            silent = os.fdopen(os.pipe()[0])
            # Mininet would split the script's path at a space, so pass a file descriptor.
            script = f"/proc/self/fd/{os.open(options.script, os.O_RDONLY)}"
            Prompt(lab, programs, controller, options.network, stdin=silent, script=script)
    finally:
        lab.close()
    return 0
