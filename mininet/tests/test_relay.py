import re

from driver import Session, Transfer, eventually

# The narrow link's 1,450 bytes, less two tunnels of an IPv6 header and a two-segment SRH each.
PATH_MTU = 1450 - 2 * (40 + 8 + 2 * 16)


def test_linux_learns_the_path_mtu_only_through_the_relay(switch, tmp_path):
    with Session("examples/relay-or-plain.yaml", "--switch", switch) as lab:
        lab.await_ping("CE1", "CE2")
        lab.await_ping("CE1", "CE3")
        plain = Transfer(lab, tmp_path / "plain", "CE1", "CE3", "2001:db8:3::2")
        relayed = Transfer(lab, tmp_path / "relayed", "CE1", "CE2", "2001:db8:2::2")

        relayed.await_progress()
        relayed.finish()
        assert f"mtu {PATH_MTU}" in lab.type("CE1 ip -6 route get CE2")

        eventually(
            lambda: re.search(r"backoff:[2-9]", lab.type("CE1 ss -Hti dst [2001:db8:3::2]")),
            "the plain transfer keeps timing out",
        )
        assert plain.received() == 0
        assert "mtu" not in lab.type("CE1 ip -6 route get CE3")
