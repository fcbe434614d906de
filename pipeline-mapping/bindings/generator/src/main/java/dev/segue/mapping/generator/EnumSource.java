package dev.segue.mapping.generator;

import static dev.segue.mapping.generator.SourceFile.lines;

import java.math.BigInteger;
import p4.config.v1.P4Types.P4SerializableEnumTypeSpec;

/** Writes a Java enum for a serializable enum. */
final class EnumSource {
  private EnumSource() {}

  static SourceFile of(String p4Name, P4SerializableEnumTypeSpec spec) {
    String name = JavaNames.type(p4Name.replaceFirst("_t$", ""));
    int width = spec.getUnderlyingType().getBitwidth();
    if (width > 63) {
      throw new IllegalArgumentException("the enum " + p4Name + " has more than 63 bits");
    }
    String suffix = width < 32 ? "" : "L";
    return new SourceFile(
        name,
        """
        /** The enum %2$s. */
        public enum %1$s {
          %3$s
          ;

          private static final %1$s[] members = values();
          private final %4$s value;

          %1$s(%4$s value) {
            this.value = value;
          }

          public %4$s value() {
            return value;
          }

          public static @Nullable %1$s of(%4$s value) {
            for (%1$s member : members) {
              if (member.value == value) {
                return member;
              }
            }
            return null;
          }
        }
        """
            .formatted(
                name,
                p4Name,
                lines(
                    spec.getMembersList(),
                    2,
                    member ->
                        "%s(%d%s),"
                            .formatted(
                                JavaNames.constant(member.getName()),
                                new BigInteger(1, member.getValue().toByteArray()),
                                suffix)),
                width < 32 ? "int" : "long"));
  }
}
