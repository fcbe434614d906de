import os
import signal
import subprocess
from pathlib import Path

import pexpect
from driver import ROOT, Session, eventually

NETWORK = "mininet/tests/networks/one-node.yaml"
INTERFACE = Path("/sys/class/net/Only-eth1")


def descendants(pid):
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return [each for child in children for each in (child, *descendants(child))]


def assert_gone(pids):
    def running(pid):
        try:
            return " Z " not in Path(f"/proc/{pid}/stat").read_text()
        except OSError:
            return False

    eventually(lambda: not any(map(running, pids)), "the lab's processes have ended")
    eventually(lambda: not INTERFACE.exists(), "the lab's interfaces are gone")


def lab(*arguments, **options):
    command = [ROOT / "mininet/lab", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False, **options)


def test_ctrl_c_at_the_prompt_spares_the_network_and_sigkill_leaves_nothing():
    with Session(NETWORK) as session:
        session.process.sendintr()
        session.process.expect_exact("mininet> ")
        session.await_ping("H1", "H2")
        pids = descendants(session.process.pid)
        assert INTERFACE.exists()
        os.kill(session.process.pid, signal.SIGKILL)
        assert_gone(pids)


def test_ctrl_c_while_starting_leaves_nothing():
    process = Session(NETWORK, "--switch", "reference").process
    eventually(INTERFACE.exists, "the lab has an interface")
    pids = descendants(process.pid)
    process.sendintr()
    process.expect(pexpect.EOF)
    process.close()
    assert process.exitstatus == 130, process.before
    assert_gone(pids)


def test_script_runs_and_ends(tmp_path):
    (tmp_path / "script").write_text("H1 ip -brief address\n")
    result = lab(NETWORK, "--script", tmp_path / "script")
    assert result.returncode == 0, result.stderr
    assert "10.0.1.2/24" in result.stdout + result.stderr
    assert not INTERFACE.exists()


def test_missing_tools_are_named_by_package():
    result = lab(NETWORK, env={"PATH": "/nonexistent"})
    assert result.returncode == 3
    assert "apt install ethtool iproute2 mininet net-tools nftables procps" in result.stderr


def test_bad_file_is_refused_by_segue(tmp_path):
    (tmp_path / "bad.yaml").write_text("version: 1\nnodes: {A: {adress: '::1'}}\n")
    result = lab(tmp_path / "bad.yaml")
    assert result.returncode == 2
    assert "bad.yaml:2:" in result.stderr
