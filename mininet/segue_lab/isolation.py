"""Runs the lab in namespaces of its own, so that the kernel cleans up after it.

The lab is the first process of a PID namespace, so however it ends, all that it started is killed.
That frees its network namespaces, and every veth pair has an end in one of them.
"""

import ctypes
import os
import signal
import sys
import traceback
from collections.abc import Callable
from types import FrameType

from .system import LabError, run

CLONE_NEWNS = 0x00020000
CLONE_NEWPID = 0x20000000
PR_SET_PDEATHSIG = 1
INTERNAL_ERROR = 70
ENDING_SIGNALS = (signal.SIGTERM, signal.SIGHUP)

libc = ctypes.CDLL(None, use_errno=True)


def run_isolated(lab: Callable[[], int]) -> int:
    """Runs the lab in a child, and returns its exit code. Afterwards this process cannot fork."""
    _unshare(CLONE_NEWPID)
    child = os.fork()
    if child == 0:
        # A normal interpreter exit, so that the prompt's history is saved.
        sys.exit(_run_child(lab))
    # The terminal sends Ctrl-C to both, and at the prompt it only ends a command.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for ending in ENDING_SIGNALS:
        signal.signal(ending, lambda number, _: os.kill(child, number))
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return code if code >= 0 else 128 - code


def _run_child(lab: Callable[[], int]) -> int:
    libc.prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    for ending in ENDING_SIGNALS:
        signal.signal(ending, _exit_on_signal)
    try:
        _unshare(CLONE_NEWNS)
        run(None, "mount", "--make-rslave", "/")
        run(None, "mount", "-t", "proc", "proc", "/proc")
        return lab()
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except LabError as error:
        print(f"lab: {error}", file=sys.stderr)
        return error.code
    except Exception:
        traceback.print_exc()
        return INTERNAL_ERROR


def _exit_on_signal(number: int, _: FrameType | None) -> None:
    sys.exit(128 + number)


def _unshare(flags: int) -> None:
    if libc.unshare(flags) != 0:
        reason = os.strerror(ctypes.get_errno())
        raise LabError(f"cannot make namespaces ({reason}); a container must be privileged")
