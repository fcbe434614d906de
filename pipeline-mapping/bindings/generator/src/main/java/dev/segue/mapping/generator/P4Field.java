package dev.segue.mapping.generator;

import java.util.List;
import p4.config.v1.P4InfoOuterClass.Preamble;

/** A key field, parameter or header field, with the Java type chosen for it. */
record P4Field(int id, String owner, String p4Name, int width, String boxed) {
  private record Format(String annotation, int width, String type) {}

  private static final List<Format> FORMATS =
      List.of(
          new Format("@format(IPV6_ADDRESS)", 128, "Ip6Address"),
          new Format("@format(IPV4_ADDRESS)", 32, "Ip4Address"),
          new Format("@format(MAC_ADDRESS)", 48, "MacAddress"));

  static P4Field of(Preamble owner, int id, String name, int width, List<String> annotations) {
    String where = owner.getAlias() + "." + name;
    if (width < 1) {
      throw new IllegalArgumentException(where + " has no width in bits");
    }
    String type =
        width == 1 ? "Boolean" : width < 32 ? "Integer" : width < 64 ? "Long" : "ByteString";
    if (annotations.contains("@format(IPV6_LIST)") || annotations.contains("@format(MPLS_STACK)")) {
      type = "ByteString";
    }
    for (Format format : FORMATS) {
      if (annotations.contains(format.annotation())) {
        if (width != format.width()) {
          throw new IllegalArgumentException(
              "%s has %d bits, but %s needs %d"
                  .formatted(where, width, format.annotation(), format.width()));
        }
        type = format.type();
      }
    }
    return new P4Field(id, owner.getAlias(), name, width, type);
  }

  String name() {
    return JavaNames.member(p4Name);
  }

  String type() {
    return switch (boxed) {
      case "Boolean" -> "boolean";
      case "Integer" -> "int";
      case "Long" -> "long";
      default -> boxed;
    };
  }

  /** The name of the constant that holds this field's {@code Field}. */
  String field() {
    return "FIELD_" + id;
  }

  String declaration() {
    return "private static final Field<%s> %s = Field.of%1$s(%d, \"%s.%s\", %d);"
        .formatted(boxed, field(), id, owner, p4Name, width);
  }

  /** Declares the public constant that holds the field's width. */
  String widthConstant() {
    return "public static final int %s_BITS = %d;".formatted(JavaNames.constant(p4Name), width);
  }

  String component() {
    return type() + " " + name();
  }

  /** The statement of a compact constructor that refuses a value which does not fit. */
  String check() {
    return switch (boxed) {
      case "Integer", "Long" -> "%s.check(%s);".formatted(field(), name());
      case "ByteString" -> "%s = %s.normal(%1$s);".formatted(name(), field());
      case "Boolean" -> "";
      default -> "Objects.requireNonNull(%s, \"%1$s\");".formatted(name());
    };
  }
}
