package dev.segue.mapping.bindings;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.protobuf.ByteString;
import com.google.protobuf.TextFormat;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The classes generated for Segue's own program. */
class BindingsTest {
  @Test
  void anEntryHasTheShortestValuesAndDecodesToWhatMadeIt() throws Exception {
    RouteIpv4Table.Key key = new RouteIpv4Table.Key(0, IpPrefix.parse("0.1.0.0/16"));

    TableEntry entry = RouteIpv4Table.entry(key, new Actions.ToPort(258));

    String expected =
        """
        table_id: %d
        match { field_id: 1 exact { value: '\\0' } }
        match { field_id: 2 lpm { value: '\\1\\0\\0' prefix_len: 16 } }
        action { action { action_id: %d params { param_id: 1 value: '\\1\\2' } } }
        """;
    assertThat(entry)
        .isEqualTo(
            TextFormat.parse(
                expected.formatted(RouteIpv4Table.ID, Actions.ToPort.ID), TableEntry.class));
    assertThat(RouteIpv4Table.key(entry)).isEqualTo(key);
    assertThat(RouteIpv4Table.action(entry)).isEqualTo(new Actions.ToPort(258));
  }

  @Test
  void aWildcardMatchIsLeftOut() {
    RouteIpv6Table.Key defaultRoute = new RouteIpv6Table.Key(0, IpPrefix.parse("::/0"));
    IngressPortTable.Key anyVlan = new IngressPortTable.Key(1, new Ternary<>(0, 0));

    assertThat(RouteIpv6Table.match(defaultRoute).getMatchCount()).isEqualTo(1);
    assertThat(RouteIpv6Table.key(RouteIpv6Table.match(defaultRoute))).isEqualTo(defaultRoute);
    assertThat(anyVlan).isEqualTo(new IngressPortTable.Key(1, null));
    assertThat(IngressPortTable.match(anyVlan, 1).getMatchCount()).isEqualTo(1);
  }

  @Test
  void anExactTernaryMatchHasAMaskOfTheFieldsWidth() {
    assertThat(new IngressPortTable.Key(1, Ternary.exactly(100)).vlan())
        .isEqualTo(new Ternary<>(100, 0xfff));
  }

  @Test
  void wideValuesAreEqualHoweverTheyWerePadded() {
    Actions.UsePath brief = new Actions.UsePath(1, ByteString.fromHex("07"));

    assertThat(brief).isEqualTo(new Actions.UsePath(1, ByteString.fromHex("000007")));
    assertThat(brief.buckets().size() * 8).isEqualTo(Actions.UsePath.BUCKETS_BITS);
  }

  @Test
  void anIdleTimeOutIsInNanoseconds() {
    Ip6Address address = Ip6Address.parse("2001:db8::1");

    TableEntry entry =
        RelaySourceTable.entry(
            new RelaySourceTable.Key(address, address),
            new Actions.SendFrom(address),
            Duration.ofSeconds(2));

    assertThat(entry.getIdleTimeoutNs()).isEqualTo(2_000_000_000L);
  }

  @Test
  void packetHeadersAreReadBackAndAMissingFieldIsNamed() {
    PacketInHeader header = new PacketInHeader(1, 2, 3, 4, 5, 65535, Ip6Address.parse("::7"));

    assertThat(PacketInHeader.of(header.packet(ByteString.EMPTY))).isEqualTo(header);
    assertRefused(
        "packet_in.reason: is missing", () -> PacketInHeader.of(PacketIn.getDefaultInstance()));
  }

  @Test
  void whatASwitchWouldRefuseCannotBeBuilt() {
    assertRefused("to_port.port: 512 does not fit 9 bits", () -> new Actions.ToPort(512));
    assertRefused("to_port.port: -1 does not fit", () -> new Actions.ToPort(-1));
    assertRefused("other address family", () -> new RouteIpv4Table.Key(0, IpPrefix.parse("::/0")));
    assertRefused("outside its mask", () -> new IngressPortTable.Key(1, new Ternary<>(3, 1)));
    assertRefused("at least 1", () -> IngressPortTable.match(new IngressPortTable.Key(1, null), 0));
    assertRefused(
        "257 bits", () -> new Actions.UsePath(1, ByteString.fromHex("01" + "00".repeat(32))));
    assertRefused("not an entry of my_sid", () -> MySidTable.key(TableEntry.getDefaultInstance()));
  }

  private static void assertRefused(String message, Executable code) {
    assertThat(assertThrows(IllegalArgumentException.class, code))
        .hasMessageThat()
        .contains(message);
  }
}
