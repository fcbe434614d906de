import asyncio
import contextlib
import ipaddress
import os
import socket
import subprocess

import finsy as fy
import grpc
import pytest
from program import (
    DEVICE_CONFIG,
    EMIT,
    LOCAL,
    NEIGHBOUR,
    NODE,
    P4INFO,
    RESUME,
    WAIT_SECONDS,
    udp_frame,
)

OPTIONS = fy.SwitchOptions(p4info=P4INFO, p4blob=DEVICE_CONFIG)
ETH_P_ALL = 3


def connected(address, body, options=OPTIONS):
    async def main():
        async with fy.Switch("s1", address, options) as switch:
            await body(switch)

    asyncio.run(asyncio.wait_for(main(), WAIT_SECONDS))


def entry(table, match, action, priority=0, **arguments):
    return fy.P4TableEntry(
        table,
        match=fy.P4TableMatch(**match),
        action=fy.P4TableAction(action, **arguments),
        priority=priority,
    )


def route(prefix, port):
    match = {"vrf": 0, "destination": ipaddress.ip_network(prefix)}
    return entry("route_ipv6", match, "to_port", port=port)


def routed_port(port):
    return entry("ingress_port", {"port": port}, "routed_port", priority=1, trusted=1, vrf=0)


async def installed(switch):
    found = [entry async for entry in switch.read(fy.P4TableEntry())]
    return encoded(switch, found)


def encoded(switch, entries):
    return sorted(entry.encode(switch.p4info).SerializeToString() for entry in entries)


async def next_packet(switch):
    async with contextlib.aclosing(switch.read_packets()) as packets:
        return await anext(packets)


async def punted_after(switch, cause):
    waiting = asyncio.create_task(next_packet(switch))
    await asyncio.sleep(0)  # Lets the task subscribe.
    await cause()
    return await waiting


def test_entries_are_written_read_back_and_deleted(start_switch):
    async def body(switch):
        entries = [routed_port(1), *(route(f"2001:db8:{i:x}::/48", 1) for i in range(500))]
        await switch.insert(entries)
        assert await installed(switch) == encoded(switch, entries)

        with pytest.raises(fy.P4ClientError) as refused:
            await switch.insert([route("2001:db9::/32", 1), entries[0]])
        codes = {i: error.canonical_code for i, error in refused.value.details.items()}
        assert codes == {1: fy.GRPCStatusCode.ALREADY_EXISTS}

        await switch.delete_all()
        assert await installed(switch) == []

    connected(start_switch(), body)


def test_a_packet_out_to_the_nodes_address_comes_back(start_switch):
    async def body(switch):
        match = {"vrf": 0, "destination": ipaddress.ip_network(NODE)}
        await switch.insert([entry("my_sid", match, "node_address")])
        out = fy.P4PacketOut(udp_frame(NODE), mode=RESUME, port=3, vrf=0)

        packet = await punted_after(switch, lambda: switch.write([out]))

        assert packet.payload == udp_frame(NODE)
        assert (packet["reason"], packet["port"]) == (LOCAL, 3)

    connected(start_switch(), body)


def test_with_mutual_tls_only_a_client_with_a_certificate_gets_in(start_switch, tmp_path):
    # One self-signed certificate serves as authority, switch and client.
    cert, key = tmp_path / "cert.pem", tmp_path / "key.pem"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=switch"
    name = "subjectAltName=IP:127.0.0.1"
    subprocess.run([*request.split(), "-addext", name, "-out", cert, "-keyout", key], check=True)
    address = start_switch("--tls-cert", cert, "--tls-key", key, "--tls-client-ca", cert)

    async def body(switch):
        await switch.insert([routed_port(1)])
        assert await installed(switch) == encoded(switch, [routed_port(1)])

    credentials = fy.GRPCCredentialsTLS(cacert=cert, cert=cert, private_key=key)
    connected(address, body, OPTIONS(channel_credentials=credentials))

    with grpc.secure_channel(address, grpc.ssl_channel_credentials(cert.read_bytes())) as channel:
        with pytest.raises(grpc.RpcError) as refused:
            channel.unary_unary("/p4.v1.P4Runtime/Capabilities")(b"", timeout=WAIT_SECONDS)
        assert refused.value.code() == grpc.StatusCode.UNAVAILABLE


@pytest.fixture
def hosts():
    """Sockets on the far ends of the interfaces s1 and s2."""
    if "OWN_NETWORK_NAMESPACE" not in os.environ:
        pytest.skip("this machine does not let `run` make a network namespace")
    with contextlib.ExitStack() as stack:
        sockets = []
        for n in (1, 2):
            ip_link("add", f"s{n}", "type", "veth", "peer", "name", f"h{n}")
            stack.callback(ip_link, "delete", f"s{n}")
            for name in (f"s{n}", f"h{n}"):
                # With no address, Linux itself sends nothing.
                ip_link("set", name, "addrgenmode", "none")
                ip_link("set", name, "up")
            host = stack.enter_context(socket.socket(socket.AF_PACKET, socket.SOCK_RAW))
            host.bind((f"h{n}", ETH_P_ALL))
            host.settimeout(WAIT_SECONDS)
            sockets.append(host)
        yield sockets


def ip_link(*words):
    subprocess.run(["ip", "link", *words], check=True)


def test_frames_cross_linux_interfaces(hosts, start_switch):
    async def body(switch):
        macs = {"source": "02:00:00:00:00:01", "destination": "02:00:00:00:00:02"}
        peer = entry("egress_port", {"port": 2}, "to_peer", mtu=1500, **macs)
        await switch.insert([routed_port(1), route("2001:db8:b::/48", 2), peer])

        # More frames than the switch takes with one system call, each as large as the MTU.
        payloads = [bytes([i]) * 1452 for i in range(70)]
        for payload in payloads:
            hosts[0].send(udp_frame("2001:db8:b::1", 64, payload))
        assert [hosts[1].recv(2000) for _ in payloads] == [
            udp_frame("2001:db8:b::1", 63, payload) for payload in payloads
        ]

        await switch.write([fy.P4PacketOut(udp_frame(NODE), mode=EMIT, port=1, vrf=0)])
        assert await asyncio.to_thread(hosts[0].recv, 2000) == udp_frame(NODE)

        # The port works again after a link flap, and the pipeline sees the tag that Linux strips.
        ip_link("set", "s1", "down")
        ip_link("set", "s1", "up")
        tagged_arp = bytes.fromhex("ffffffffffff 020000000001 8100 0064 0806") + bytes(46)
        packet = await punted_after(switch, lambda: asyncio.to_thread(hosts[0].send, tagged_arp))
        assert (packet.payload, packet["reason"], packet["port"]) == (tagged_arp, NEIGHBOUR, 1)

    connected(start_switch("-i", "1@s1", "-i", "2@s2"), body)
