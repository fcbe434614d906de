package dev.segue.packets.address;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressTest {
  @ParameterizedTest
  @CsvSource({
    "2001:0DB8:0:0:0:0:0:0001, 2001:db8::1",
    "2001:db8::1:1:1:1:1, 2001:db8:0:1:1:1:1:1",
    "2001:0:0:1:0:0:0:1, 2001:0:0:1::1",
    "2001:db8:0:0:1:0:0:1, 2001:db8::1:0:0:1",
    "0:0:0:0:0:0:0:0, ::",
    "fc00:0:0:0:0:0:0:0, fc00::",
    "::ffff:c000:201, ::ffff:192.0.2.1",
    "64:ff9b::192.0.2.1, 64:ff9b::c000:201",
    "1:2:3:4:5:6:255.0.0.1, 1:2:3:4:5:6:ff00:1",
    "255.0.10.1, 255.0.10.1",
  })
  void printsTheCanonicalFormOfRfc5952(String written, String canonical) {
    assertThat(IpAddress.parse(written).toString()).isEqualTo(canonical);
  }

  @ParameterizedTest
  @CsvSource({
    "localhost, four numbers", "'', four numbers", "1.2.3, four numbers", "1.2.3.4.5, four numbers",
    "1.2.3.256, 0 to 255", "1.2.3.-1, 0 to 255", "1.2.3.\u0663, 0 to 255",
        "10.0.0.01, leading zero",
    "1::2::3, only once", ":::, only once", "1:2:3:4:5:6:7, eight groups",
        "1:2:3:4:5:6:7:8:9, too many",
    "1:2:3:4::5:6:7:8, too many", "12345::, hex digits", ":1::, hex digits",
        "fe80::1%eth0, hex digits",
    "1.2.3.4::, hex digits", "fc00::/48, prefix length",
  })
  void saysWhatIsWrongWithAnAddress(String text, String reason) {
    assertThat(assertThrows(IllegalArgumentException.class, () -> IpAddress.parse(text)))
        .hasMessageThat()
        .contains(reason);
  }

  @Test
  void textAndBytesLoseNothing() {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      Ip6Address address = Ip6Address.UNSPECIFIED;
      for (int bit = 0; bit < 128; bit += 16) {
        address = address.withBits(bit, 16, random.nextBoolean() ? 0 : random.nextInt(0x10000));
      }
      assertThat(IpAddress.parse(address.toString())).isEqualTo(address);
      assertThat(IpAddress.of(address.bytes())).isEqualTo(address);
    }
  }

  @Test
  void addressesSortAsUnsignedNumbersWithIpv4First() {
    List<IpAddress> sorted =
        Stream.of("9.0.0.1", "200.0.0.1", "::", "::1", "::8000:0:0:0", "2001::", "fc00::")
            .map(IpAddress::parse)
            .toList();
    assertThat(sorted).isInStrictOrder();
  }

  @Test
  void fieldsAndShiftsCrossTheMiddleOfAnAddress() {
    Ip6Address address = Ip6Address.parse("1:2:3:4:5:6:7:8");
    assertThat(address.bits(48, 32)).isEqualTo(0x0004_0005);
    assertThat(address.withBits(56, 16, 0xabcd).toString()).isEqualTo("1:2:3:ab:cd05:6:7:8");
    assertThat(address.shiftLeft(16).toString()).isEqualTo("2:3:4:5:6:7:8:0");
    assertThat(address.shiftRight(80).toString()).isEqualTo("::1:2:3");
    assertThat(address.mask(0)).isEqualTo(Ip6Address.UNSPECIFIED);
    assertThat(address.mask(128)).isEqualTo(address);
    assertThrows(IllegalArgumentException.class, () -> address.withBits(0, 4, 16));
  }

  @ParameterizedTest
  @CsvSource({
    "fc00::/7, fdff::1, true",
    "fc00::/8, fd00::, false",
    "::/0, 10.0.0.1, false",
    "0.0.0.0/0, 200.0.0.1, true",
    "10.0.0.0/31, 10.0.0.2, false",
    "1:2:3:4:8000::/65, 1:2:3:4:ffff::, true",
  })
  void prefixHoldsOnlyAddressesOfItsFamilyThatShareItsBits(
      String prefix, String address, boolean holds) {
    assertThat(IpPrefix.parse(prefix).contains(IpAddress.parse(address))).isEqualTo(holds);
  }

  @ParameterizedTest
  @CsvSource({
    "10.0.1.10/24, did you mean 10.0.1.0/24?",
    "10.0.0.0, ADDRESS/LENGTH",
    "10.0.0.0/33, 0 to 32",
    "::/, 0 to 128"
  })
  void saysWhatIsWrongWithAPrefix(String text, String reason) {
    assertThat(assertThrows(IllegalArgumentException.class, () -> IpPrefix.parse(text)))
        .hasMessageThat()
        .contains(reason);
  }

  @Test
  void interfaceAddressKeepsItsHostBits() {
    InterfaceAddress address = InterfaceAddress.parse("10.0.1.10/24");
    assertThat(address.toString()).isEqualTo("10.0.1.10/24");
    assertThat(address.subnet()).isEqualTo(IpPrefix.parse("10.0.1.0/24"));
  }

  @Test
  void knowsTheSpecialRanges() {
    List<IpAddress> all =
        Stream.of(
                "febf::1",
                "fec0::1",
                "169.254.0.1",
                "ff02::1",
                "239.0.0.1",
                "240.0.0.1",
                "127.1.0.1",
                "::1")
            .map(IpAddress::parse)
            .toList();
    assertThat(all.stream().filter(IpAddress::isLinkLocal)).containsExactly(all.get(0), all.get(2));
    assertThat(all.stream().filter(IpAddress::isMulticast)).containsExactly(all.get(3), all.get(4));
    assertThat(all.stream().filter(IpAddress::isLoopback)).containsExactly(all.get(6), all.get(7));
  }

  @Test
  void solicitedNodeGroupAndItsMacTakeTheLowBits() {
    Ip6Address group = Ip6Address.parse("4037::1:800:200e:8c6c").solicitedNode();
    assertThat(group.toString()).isEqualTo("ff02::1:ff0e:8c6c");
    assertThat(MacAddress.ofMulticast(group).toString()).isEqualTo("33:33:ff:0e:8c:6c");
  }

  @Test
  void macAddressTakesEitherSeparatorAndNothingElse() {
    MacAddress mac = MacAddress.parse("F2-00-AB-00-00-01");
    assertThat(mac.toString()).isEqualTo("f2:00:ab:00:00:01");
    assertThat(MacAddress.of(mac.bytes())).isEqualTo(mac);
    for (String bad :
        List.of("", "02:00:00:00:00", "02:00:00:00:00:01:", "2:0:0:0:0:1", "02:00-00:00:00:01")) {
      assertThrows(IllegalArgumentException.class, () -> MacAddress.parse(bad));
    }
  }
}
