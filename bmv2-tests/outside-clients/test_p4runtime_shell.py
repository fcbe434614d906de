import p4runtime_sh.shell as sh
import pytest
from google.rpc import code_pb2
from p4runtime_sh.p4runtime import P4RuntimeWriteException
from program import DEVICE_CONFIG, LOCAL, NODE, P4INFO, RESUME, WAIT_SECONDS, udp_frame


@pytest.fixture(autouse=True)
def shell(start_switch, monkeypatch):
    # The shell gives its arbitration two seconds, which a busy machine can exceed.
    receive = sh.P4RuntimeClient.get_stream_packet

    def patiently(client, kind, timeout=1):
        return receive(client, kind, timeout and WAIT_SECONDS)

    monkeypatch.setattr(sh.P4RuntimeClient, "get_stream_packet", patiently)
    config = sh.FwdPipeConfig(str(P4INFO), str(DEVICE_CONFIG))
    sh.setup(device_id=7, grpc_addr=start_switch("--device-id", "7"), config=config, verbose=False)
    yield
    sh.teardown()


def route(port):
    entry = sh.TableEntry("route_ipv6")(action="to_port")
    entry.match["vrf"] = "1"
    entry.match["destination"] = "2001:db8:b::/48"
    entry.action["port"] = str(port)
    return entry


def routes():
    """The shell writes values at full width, and a switch returns the shortest form."""
    return [
        (entry.match["vrf"].exact.value, entry.match["destination"].lpm, entry.action["port"].value)
        for entry in sh.TableEntry("route_ipv6").read()
    ]


def test_entries_are_written_read_back_and_deleted():
    prefix = route(1).match["destination"].lpm
    route(1).insert()
    assert routes() == [(b"\1", prefix, b"\1")]
    route(2).modify()
    assert routes() == [(b"\1", prefix, b"\2")]
    with pytest.raises(P4RuntimeWriteException) as refused:
        route(2).insert()
    assert [error.canonical_code for _, error in refused.value.errors] == [code_pb2.ALREADY_EXISTS]
    route(2).delete()
    assert routes() == []


def test_a_packet_out_to_the_nodes_address_comes_back_and_is_counted():
    address = sh.TableEntry("my_sid")(action="node_address")
    address.match["vrf"] = "0"
    address.match["destination"] = f"{NODE}/128"
    address.insert()
    packets = sh.PacketIn()

    sh.PacketOut(udp_frame(NODE), mode=str(RESUME), port="3", vrf="0").send()

    packet = packets.packet_in_queue.get(timeout=WAIT_SECONDS).packet
    declared = sh.P4Objects(sh.P4Type.controller_packet_metadata)["packet_in"].metadata
    names = {field.id: field.name for field in declared}
    header = {names[m.metadata_id]: int.from_bytes(m.value, "big") for m in packet.metadata}
    assert packet.payload == udp_frame(NODE)
    assert (header["reason"], header["port"]) == (LOCAL, 3)
    assert [c.packet_count for c in sh.DirectCounterEntry("my_sid_counter").read()] == [1]
