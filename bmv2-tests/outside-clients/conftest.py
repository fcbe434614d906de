import contextlib
import os
import subprocess

import pytest
from program import ROOT


@pytest.fixture
def start_switch():
    """Starts `segue switch` on a free port, and returns its address."""
    with contextlib.ExitStack() as stack:

        def start(*flags):
            # The jars that `run` built: the launcher at the root would rebuild after an edit.
            command = [ROOT / "cli/src/main/dist/segue", "switch", "--listen", "127.0.0.1:0"]
            environment = {**os.environ, "SEGUE_LIB": str(ROOT / "cli/target/launcher/lib")}
            process = stack.enter_context(
                subprocess.Popen(
                    [*command, *flags], env=environment, stdout=subprocess.PIPE, text=True
                )
            )
            stack.callback(process.terminate)
            line = process.stdout.readline()
            assert line.startswith("listening on ")
            return line.split()[-1]

        yield start
