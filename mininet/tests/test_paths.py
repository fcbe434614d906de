import re
import subprocess

import pytest
from driver import Session, Transfer, eventually


@pytest.fixture(scope="module")
def captures(tmp_path_factory, switch):
    return tmp_path_factory.mktemp(switch)


@pytest.fixture(scope="module")
def lab(switch, captures):
    with Session("examples/two-paths.yaml", "--switch", switch, "--pcap", captures) as session:
        yield session


def tunnelled_tcp(capture):
    """How many IPv6 packets of over 1,000 bytes have a routing header."""
    command = ["tcpdump", "-nqr", "-", "ip6[6] == 43 and greater 1000"]
    with capture.open("rb") as frames:
        listed = subprocess.run(command, stdin=frames, capture_output=True, check=False)
    return len(listed.stdout.splitlines())


@pytest.mark.parametrize(
    ("address", "hops"),
    [
        ("10.0.2.2", ["10.0.1.1", "10.0.2.1", "10.0.2.2"]),
        ("2001:db8:2::2", ["2001:db8:ff::a", "2001:db8:ff::d", "2001:db8:2::2"]),
    ],
)
def test_traceroute_sees_the_tunnel_as_one_hop(lab, address, hops):
    lab.await_ping("H1", address)

    def trace():
        said = lab.type(f"H1 traceroute -n -q 1 -N 1 -m 5 {address}")
        return re.findall(r"^ *\d+ +(\S+)", said, re.MULTILINE)

    eventually(lambda: trace() == hops, f"traceroute shows {hops}, not {trace()}")


def test_transfer_survives_a_silent_path_failure(lab, captures, tmp_path):
    lab.await_ping("H1", "H2")
    transfer = Transfer(lab, tmp_path / "transfer", "H1", "H2", "10.0.2.2")
    eventually(lambda: tunnelled_tcp(captures / "B-2_C-1.pcap") > 20, "TCP takes B-C")
    before = tunnelled_tcp(captures / "A-2_E-1.pcap")

    lab.type("fail B:2")
    assert "LOWER_UP" in lab.type("B ip link show B-eth2")
    transfer.await_progress()
    assert tunnelled_tcp(captures / "A-2_E-1.pcap") > before + 100

    before = tunnelled_tcp(captures / "B-2_C-1.pcap")
    lab.type("restore B:2")
    eventually(lambda: tunnelled_tcp(captures / "B-2_C-1.pcap") > before + 20, "TCP returns")
    transfer.finish()


def test_every_listener_is_on_loopback(lab):
    # The lab's /proc shows only its own processes, so only their sockets have a user.
    listeners = [line for line in lab.type("sh ss -Hltunp").splitlines() if "users:" in line]
    assert len(listeners) == 6
    assert all("127.0.0.1" in line.split()[4] for line in listeners), listeners


def test_misspelt_target_gets_a_suggestion(lab):
    assert "did you mean H1?" in lab.type("fail H11")
