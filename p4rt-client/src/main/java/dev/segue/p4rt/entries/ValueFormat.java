package dev.segue.p4rt.entries;

import static java.util.stream.Collectors.joining;

import com.google.common.net.InetAddresses;
import com.google.protobuf.ByteString;
import com.google.protobuf.TextFormat;
import java.math.BigInteger;
import java.net.Inet6Address;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4Types.P4SerializableEnumTypeSpec;
import p4.v1.P4RuntimeOuterClass.FieldMatch;

/** Prints the values of one field, as its {@code @format} annotation asks. */
final class ValueFormat {
  private static final Pattern ANNOTATION = Pattern.compile("@format\\(\\s*(\\w+)\\s*\\)");

  private final int width;
  private final String format;
  private final Map<ByteString, String> members = new HashMap<>();

  ValueFormat(P4Info info, int width, List<String> annotations) {
    this.width = width;
    format =
        annotations.stream()
            .map(ANNOTATION::matcher)
            .filter(Matcher::matches)
            .map(found -> found.group(1))
            .findFirst()
            .orElse("");
    info.getTypeInfo()
        .getSerializableEnumsOrDefault(format, P4SerializableEnumTypeSpec.getDefaultInstance())
        .getMembersList()
        .forEach(
            member ->
                members.putIfAbsent(Bytestrings.canonical(member.getValue()), member.getName()));
  }

  /** Never fails: a value that its format cannot hold prints in hex. */
  String print(ByteString raw) {
    // A field without a width is one that the switch translates from a string.
    if (width == 0 && raw.isValidUtf8()) {
      return '"' + TextFormat.escapeBytes(raw) + '"';
    }
    ByteString value = Bytestrings.canonical(raw);
    int size = value.size();
    if (!members.isEmpty() && members.containsKey(value)) {
      return members.get(value);
    }
    return switch (format) {
      case "IPV6_ADDRESS" -> size <= 16 ? ipv6(padded(value, 16)) : hex(value);
      case "IPV4_ADDRESS" -> size <= 4 ? ipv4(padded(value, 4)) : hex(value);
      case "MAC_ADDRESS" ->
          size <= 6 ? HexFormat.ofDelimiter(":").formatHex(padded(value, 6)) : hex(value);
      case "IPV6_LIST" -> list(value, 16, ValueFormat::ipv6);
      case "MPLS_STACK" -> list(value, 4, label -> new BigInteger(1, label).toString());
      case "HEX_STRING" -> hex(value);
      default -> width <= 64 ? decimal(value) : hex(value);
    };
  }

  String print(FieldMatch match) {
    return switch (match.getFieldMatchTypeCase()) {
      case EXACT -> print(match.getExact().getValue());
      case OPTIONAL -> print(match.getOptional().getValue());
      case LPM -> print(match.getLpm().getValue()) + "/" + match.getLpm().getPrefixLen();
      case RANGE -> print(match.getRange().getLow()) + ".." + print(match.getRange().getHigh());
      case TERNARY -> ternary(match.getTernary().getValue(), match.getTernary().getMask());
      case OTHER -> hex(match.getOther().getValue());
      case FIELDMATCHTYPE_NOT_SET -> "?";
    };
  }

  static String hex(ByteString value) {
    return "0x" + HexFormat.of().formatHex(value.toByteArray());
  }

  private static String decimal(ByteString value) {
    if (value.size() > Long.BYTES) {
      return Bytestrings.number(value).toString();
    }
    long number = 0;
    for (int i = 0; i < value.size(); i++) {
      number = (number << 8) | (value.byteAt(i) & 0xff);
    }
    return Long.toUnsignedString(number);
  }

  private String ternary(ByteString value, ByteString mask) {
    if (Bytestrings.isAllOnes(mask, width)) {
      return print(value);
    }
    return format.endsWith("_ADDRESS")
        ? print(value) + "&&&" + print(mask)
        : hex(Bytestrings.canonical(value)) + "&&&" + hex(Bytestrings.canonical(mask));
  }

  private static String list(ByteString value, int elementSize, Function<byte[], String> element) {
    int count = Bytestrings.isZero(value) ? 0 : (value.size() + elementSize - 1) / elementSize;
    byte[] bytes = padded(value, Math.max(1, count) * elementSize);
    return IntStream.range(0, count)
        .mapToObj(
            i -> element.apply(Arrays.copyOfRange(bytes, i * elementSize, (i + 1) * elementSize)))
        .collect(joining(", ", "[", "]"));
  }

  private static String ipv4(byte[] bytes) {
    return IntStream.range(0, 4)
        .mapToObj(i -> Integer.toString(bytes[i] & 0xff))
        .collect(joining("."));
  }

  private static String ipv6(byte[] bytes) {
    try {
      // InetAddress.getByAddress would turn an IPv4-mapped address into an IPv4 one.
      return InetAddresses.toAddrString(Inet6Address.getByAddress(null, bytes, -1));
    } catch (UnknownHostException e) {
      throw new AssertionError("16 bytes are always an address", e);
    }
  }

  private static byte[] padded(ByteString value, int size) {
    byte[] bytes = new byte[size];
    value.copyTo(bytes, size - value.size());
    return bytes;
  }
}
