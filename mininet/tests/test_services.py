import re

import pytest
from driver import Session, Transfer, eventually

TELNET = 23


@pytest.fixture(scope="module")
def lab(switch):
    with Session("examples/service-faults.yaml", "--switch", switch) as session:
        session.await_ping("H1", "H2")
        yield session


def blocked(lab, service):
    rules = lab.type(f"{service} nft list chain inet firewall forward")
    return int(re.search(r"counter packets (\d+) bytes \d+ drop", rules)[1])


def assert_guarded_by(lab, service):
    def drops_telnet():
        before = blocked(lab, service)
        assert not lab.connects("H1", "10.0.2.2", TELNET)
        return blocked(lab, service) > before

    eventually(drops_telnet, f"{service} drops telnet")
    eventually(lambda: lab.connects("H1", "10.0.2.2", 80), "another port is open")


def test_transfer_and_firewall_survive_each_fault(lab, tmp_path):
    transfer = Transfer(lab, tmp_path / "transfer", "H1", "H2", "10.0.2.2")
    for fault, guard in [("SFF1:4", "FW"), ("FW", "Spare"), ("SFF1", "FW")]:
        assert_guarded_by(lab, "FW")
        lab.type(f"fail {fault}")
        transfer.await_progress()
        assert_guarded_by(lab, guard)
        lab.type(f"restore {fault}")
    transfer.await_progress()
    transfer.finish()


def test_bridge_and_masqueraded_services_are_in_the_path(switch):
    with Session("mininet/tests/networks/services.yaml", "--switch", switch) as lab:
        for host, address, service in [
            ("Site1", "10.0.9.2", "Bridge"),
            ("H1", "2001:db8:2::2", "Router"),
        ]:
            lab.await_ping(host, address)
            lab.type(f"fail {service}")
            assert "100% packet loss" in lab.type(f"{host} ping -c 1 -W 1 {address}")
            lab.type(f"restore {service}")
            lab.await_ping(host, address)
