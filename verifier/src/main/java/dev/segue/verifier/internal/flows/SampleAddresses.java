package dev.segue.verifier.internal.flows;

import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.routing.PrefixMap;
import dev.segue.mapping.routing.Prefixes;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Picks an ordinary unicast address to stand for a prefix. */
final class SampleAddresses {
  /** For short prefixes, the ranges for documentation (RFC 5737 and RFC 3849) come first. */
  private static final List<IpAddress> PREFERRED =
      Stream.of("203.0.113.9", "198.51.100.9", "2001:db8:ffff:ffff::9")
          .map(IpAddress::parse)
          .toList();

  /** A prefix is tried in this many equal parts, since longer prefixes may cover some of them. */
  private static final int PART_BITS = 8;

  private final PrefixMap<Boolean> reserved = new PrefixMap<>();

  SampleAddresses(Network network, Prefixes prefixes) {
    // Hosts may not send to the SR domain, and a gateway's address ends at its node.
    prefixes.domain().forEach(prefix -> reserved.put(prefix, true));
    for (Host host : network.hosts().values()) {
      host.gateways().forEach(gateway -> reserved.put(gateway.address().hostPrefix(), true));
    }
  }

  /** Empty if no address that was tried is usable and passes the test. */
  Optional<IpAddress> in(IpPrefix prefix, Predicate<IpAddress> test) {
    int hostBits = prefix.address().bitLength() - prefix.length();
    int shift = Math.max(0, hostBits - PART_BITS);
    int parts = 1 << (hostBits - shift);
    // A part's first address, and the first part of a small prefix, would look like a subnet's own.
    BigInteger offset = BigInteger.valueOf(shift > 0 ? 1 : 0);
    Stream<IpAddress> spread =
        IntStream.range(0, parts)
            .map(part -> shift > 0 ? part : (part + 9) % parts)
            .mapToObj(
                part ->
                    plus(prefix.address(), BigInteger.valueOf(part).shiftLeft(shift).add(offset)));
    return Stream.concat(PREFERRED.stream().filter(prefix::contains), spread)
        .filter(address -> !address.isUnspecified() && !address.isLoopback())
        .filter(address -> !address.isMulticast() && !address.isLinkLocal())
        .filter(address -> reserved.covering(address.hostPrefix()).isEmpty())
        .filter(test)
        .findFirst();
  }

  private static IpAddress plus(IpAddress first, BigInteger offset) {
    byte[] bytes = first.bytes();
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] |= offset.shiftRight(Byte.SIZE * (bytes.length - 1 - i)).byteValue();
    }
    return IpAddress.of(bytes);
  }
}
