"""Types at the lab's prompt, as a person would."""

import json
import re
import signal
import time
from pathlib import Path

import pexpect

ROOT = Path(__file__).resolve().parents[2]
TIMEOUT_SECONDS = 150


def eventually(probe, what):
    """Returns the first true value of the probe."""
    deadline = time.monotonic() + TIMEOUT_SECONDS / 2
    while not (value := probe()):
        assert time.monotonic() < deadline, f"gave up waiting until {what}"
        time.sleep(0.1)
    return value


class Session:
    def __init__(self, *arguments):
        self.process = pexpect.spawn(
            str(ROOT / "mininet/lab"),
            [str(each) for each in arguments],
            cwd=ROOT,
            encoding="utf-8",
            timeout=TIMEOUT_SECONDS,
            dimensions=(50, 1000),
            # As under a script's `&`, which the lab must not let disable Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN),
        )

    def __enter__(self):
        try:
            self.banner = self._until_prompt()
        except BaseException:
            self.process.close(force=True)
            raise
        return self

    def __exit__(self, *_):
        if self.process.isalive():
            self.process.terminate()
            self.process.expect(pexpect.EOF)
        self.process.close(force=True)

    def _until_prompt(self):
        found = self.process.expect_exact(["mininet> ", pexpect.EOF])
        assert found == 0, f"the lab ended:\n{self.process.before}"
        return re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]|\r", "", self.process.before)

    def type(self, command):
        self.process.sendline(command)
        return self._until_prompt().partition("\n")[2]

    def show(self, what):
        return json.loads(self.type(f"show {what} --json"))

    def await_ping(self, host, address):
        eventually(
            lambda: " 0% packet loss" in self.type(f"{host} ping -c 1 -W 1 {address}"),
            f"{host} reaches {address}",
        )

    def connects(self, host, address, port):
        """Nothing listens, so a refusal shows that the packet got there."""
        said = self.type(f"{host} timeout 1 bash -c 'exec 3<>/dev/tcp/{address}/{port}'")
        return "refused" in said


class Transfer:
    """One TCP connection that sends random bytes until it is told to finish."""

    def __init__(self, session, folder, sender, receiver, address):
        self.folder = folder
        folder.mkdir()
        command = f"/usr/bin/python3 {Path(__file__).with_name('transfer.py')}"
        session.type(f"{receiver} {command} receive {folder} {address} &")
        eventually((folder / "progress").exists, "the receiver listens")
        session.type(f"{sender} {command} send {folder} {address} &")

    def received(self):
        return int((self.folder / "progress").read_text())

    def await_progress(self):
        """More than can have been in flight, so the bytes crossed the network as it is now."""
        goal = self.received() + 300_000
        eventually(lambda: self.received() > goal, "the transfer moves on")

    def finish(self):
        (self.folder / "finish").touch()
        sent, received = self.folder / "sent", self.folder / "received"
        eventually(lambda: sent.exists() and received.exists(), "the transfer ends")
        assert received.read_text() == sent.read_text()
