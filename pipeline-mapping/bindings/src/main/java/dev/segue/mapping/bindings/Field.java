package dev.segue.mapping.bindings;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.PacketMetadata;

/** A key field, action parameter or packet header field, and its Java type. */
final class Field<T> {
  // Most values are ports and small ids, and a large plan holds millions of them.
  private static final ByteString[] ONE_BYTE = new ByteString[256];

  static {
    Arrays.setAll(ONE_BYTE, i -> ByteString.copyFrom(new byte[] {(byte) i}));
  }

  final int id;
  final int width;
  private final String name;
  private final Function<T, byte[]> toBytes;
  private final Function<byte[], T> fromBytes;

  // Filled on demand: nearly every field of a packet-in's header is one byte.
  private final AtomicReferenceArray<@Nullable T> oneByteValues =
      new AtomicReferenceArray<>(ONE_BYTE.length);
  private final AtomicReferenceArray<@Nullable PacketMetadata> oneByteMetadata =
      new AtomicReferenceArray<>(ONE_BYTE.length);

  private Field(
      int id, String name, int width, Function<T, byte[]> toBytes, Function<byte[], T> fromBytes) {
    this.id = id;
    this.name = name;
    this.width = width;
    this.toBytes = toBytes;
    this.fromBytes = fromBytes;
  }

  static Field<Boolean> ofBoolean(int id, String name, int width) {
    return new Field<>(id, name, width, v -> new byte[] {(byte) (v ? 1 : 0)}, b -> b[0] != 0);
  }

  static Field<Integer> ofInteger(int id, String name, int width) {
    return new Field<>(id, name, width, Field::bigEndian, b -> (int) number(b));
  }

  static Field<Long> ofLong(int id, String name, int width) {
    return new Field<>(id, name, width, Field::bigEndian, Field::number);
  }

  static Field<Ip6Address> ofIp6Address(int id, String name, int width) {
    return new Field<>(id, name, width, Ip6Address::bytes, Ip6Address::of);
  }

  static Field<Ip4Address> ofIp4Address(int id, String name, int width) {
    return new Field<>(id, name, width, Ip4Address::bytes, Ip4Address::of);
  }

  static Field<MacAddress> ofMacAddress(int id, String name, int width) {
    return new Field<>(id, name, width, MacAddress::bytes, MacAddress::of);
  }

  static Field<ByteString> ofByteString(int id, String name, int width) {
    return new Field<>(id, name, width, ByteString::toByteArray, UnsafeByteOperations::unsafeWrap);
  }

  /** Returns the value if it fits. */
  int check(int value) {
    return (int) check((long) value);
  }

  long check(long value) {
    if (value >>> width != 0) {
      throw refuse(value + " does not fit " + width + " bits");
    }
    return value;
  }

  /**
   * Returns the value if it fits; bytes are padded to the full width, so that equal values compare
   * equal.
   */
  T normal(T value) {
    return fromBytes.apply(bytes(value));
  }

  /** The shortest byte string for a value (P4Runtime, "Bytestrings"). */
  ByteString encode(T value) {
    byte[] bytes = toBytes.apply(value);
    int start = 0;
    while (start < bytes.length - 1 && bytes[start] == 0) {
      start++;
    }
    int length = bytes.length - start;
    return length == 1 ? ONE_BYTE[bytes[start] & 0xff] : ByteString.copyFrom(bytes, start, length);
  }

  T decode(ByteString value) {
    int index = oneByte(value);
    T decoded = index < 0 ? null : oneByteValues.get(index);
    if (decoded == null) {
      decoded = fromBytes.apply(fitted(value.toByteArray()));
      if (index >= 0) {
        oneByteValues.set(index, decoded);
      }
    }
    return decoded;
  }

  /** The value at full width. */
  byte[] bytes(T value) {
    return fitted(toBytes.apply(requireNonNull(value, name)));
  }

  /** The value without its bits beyond the width. */
  T truncate(T value) {
    return fromBytes.apply(lowBits(toBytes.apply(value)));
  }

  T zero() {
    return decode(ByteString.EMPTY);
  }

  Action.Param param(T value) {
    return Action.Param.newBuilder().setParamId(id).setValue(encode(value)).build();
  }

  T param(Action action) {
    for (Action.Param param : action.getParamsList()) {
      if (param.getParamId() == id) {
        return decode(param.getValue());
      }
    }
    throw refuse("is missing");
  }

  PacketMetadata metadata(T value) {
    ByteString encoded = encode(value);
    int index = oneByte(encoded);
    PacketMetadata field = index < 0 ? null : oneByteMetadata.get(index);
    if (field == null) {
      field = PacketMetadata.newBuilder().setMetadataId(id).setValue(encoded).build();
      if (index >= 0) {
        oneByteMetadata.set(index, field);
      }
    }
    return field;
  }

  T metadata(List<PacketMetadata> header) {
    for (PacketMetadata field : header) {
      if (field.getMetadataId() == id) {
        return decode(field.getValue());
      }
    }
    throw refuse("is missing");
  }

  IllegalArgumentException refuse(String problem) {
    return new IllegalArgumentException(name + ": " + problem);
  }

  private byte[] fitted(byte[] bytes) {
    int start = 0;
    while (start < bytes.length && bytes[start] == 0) {
      start++;
    }
    if (start < bytes.length) {
      int bits =
          (bytes.length - start) * 8 + 24 - Integer.numberOfLeadingZeros(bytes[start] & 0xff);
      if (bits > width) {
        throw refuse("a value of " + bits + " bits does not fit " + width);
      }
    }
    return lowBits(bytes);
  }

  private byte[] lowBits(byte[] bytes) {
    byte[] low = new byte[(width + 7) / 8];
    int length = Math.min(low.length, bytes.length);
    System.arraycopy(bytes, bytes.length - length, low, low.length - length, length);
    low[0] = (byte) (low[0] & (0xff >> (low.length * 8 - width)));
    return low;
  }

  /** The value if it has one byte, or else -1. */
  private static int oneByte(ByteString value) {
    return value.size() == 1 ? value.byteAt(0) & 0xff : -1;
  }

  private static byte[] bigEndian(long value) {
    return ByteBuffer.allocate(Long.BYTES).putLong(value).array();
  }

  private static long number(byte[] bytes) {
    long value = 0;
    for (byte b : bytes) {
      value = value << 8 | (b & 0xff);
    }
    return value;
  }
}
