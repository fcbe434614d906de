package dev.segue.mapping.generator;

import static dev.segue.mapping.generator.SourceFile.lines;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Preamble;

/** Turns a binary P4Info into the sources of the typed bindings. The build runs it. */
public final class Generator {
  private Generator() {}

  /** Takes the P4Info file and the folder to write to. */
  public static void main(String[] args) throws IOException {
    // The templates format numbers, and javac reads only ASCII digits.
    Locale.setDefault(Locale.ROOT);
    for (SourceFile source : sources(P4Info.parseFrom(Files.readAllBytes(Path.of(args[0]))))) {
      Path file = Path.of(args[1], source.path());
      Files.createDirectories(file.getParent());
      Files.writeString(file, source.text());
    }
  }

  static List<SourceFile> sources(P4Info info) {
    List<SourceFile> sources = new ArrayList<>();
    sources.add(ActionsSource.of(info));
    info.getTablesList().forEach(table -> sources.add(new TableSource(info, table).source()));
    info.getTablesList().forEach(table -> sources.add(VisitorSource.of(info, table)));
    info.getControllerPacketMetadataList().forEach(header -> sources.add(HeaderSource.of(header)));
    info.getTypeInfo()
        .getSerializableEnumsMap()
        .forEach((name, spec) -> sources.add(EnumSource.of(name, spec)));
    sources.add(
        constants(
            "Counters",
            lines(
                info.getCountersList(),
                2,
                counter -> array("CounterArray", counter.getPreamble(), counter.getSize()))));
    sources.add(
        constants(
            "Meters",
            lines(
                info.getMetersList(),
                2,
                meter -> array("MeterArray", meter.getPreamble(), meter.getSize()))));
    Set<String> names = new HashSet<>();
    for (SourceFile source : sources) {
      if (!names.add(source.className())) {
        throw new IllegalArgumentException(
            "two P4 names both become the class " + source.className());
      }
    }
    return sources;
  }

  private static String array(String type, Preamble preamble, long size) {
    return "public static final %s %s = new %1$s(%d, \"%s\", %d);"
        .formatted(
            type,
            JavaNames.constant(preamble.getAlias()),
            preamble.getId(),
            preamble.getAlias(),
            size);
  }

  private static SourceFile constants(String className, String declarations) {
    return new SourceFile(
        className,
        """
        public final class %1$s {
          %2$s

          private %1$s() {}
        }
        """
            .formatted(className, declarations));
  }
}
