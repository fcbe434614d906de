package dev.segue.mapping.generator;

import static dev.segue.mapping.generator.SourceFile.commas;
import static dev.segue.mapping.generator.SourceFile.lines;

import java.util.List;
import java.util.regex.Pattern;
import p4.config.v1.P4InfoOuterClass.ControllerPacketMetadata;
import p4.config.v1.P4InfoOuterClass.Preamble;

/**
 * Writes the record for the packet-in or packet-out header. Padding is sent as zero, and is not a
 * component of the record.
 */
final class HeaderSource {
  private static final Pattern PADDING = Pattern.compile("_.*|pad(ding)?_?[0-9]*");

  private HeaderSource() {}

  static SourceFile of(ControllerPacketMetadata header) {
    Preamble preamble = header.getPreamble();
    List<P4Field> all =
        header.getMetadataList().stream()
            .map(
                m ->
                    P4Field.of(
                        preamble, m.getId(), m.getName(), m.getBitwidth(), m.getAnnotationsList()))
            .toList();
    List<P4Field> shown =
        all.stream().filter(value -> !PADDING.matcher(value.p4Name()).matches()).toList();
    String message = JavaNames.type(preamble.getName());
    return new SourceFile(
        message + "Header",
        """
        /** The metadata of a %1$s. */
        public record %1$sHeader(%2$s) {
          %3$s

          public %1$sHeader {
            %4$s
          }

          /** @throws IllegalArgumentException if a field is missing or too wide */
          public static %1$sHeader of(%1$s packet) {
            List<PacketMetadata> header = packet.getMetadataList();
            return new %1$sHeader(%5$s);
          }

          public %1$s packet(ByteString payload) {
            return %1$s.newBuilder()
                .setPayload(payload)
                %6$s
                .build();
          }
        }
        """
            .formatted(
                message,
                commas(shown, P4Field::component),
                lines(all, 2, P4Field::declaration),
                lines(shown, 4, P4Field::check),
                commas(shown, value -> value.field() + ".metadata(header)"),
                lines(
                    all,
                    8,
                    value ->
                        ".addMetadata(%s.metadata(%s))"
                            .formatted(
                                value.field(),
                                shown.contains(value)
                                    ? "this." + value.name()
                                    : value.field() + ".zero()"))));
  }
}
