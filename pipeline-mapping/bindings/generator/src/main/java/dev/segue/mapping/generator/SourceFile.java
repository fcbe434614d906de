package dev.segue.mapping.generator;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.function.Function;

/** One generated file. */
record SourceFile(String packageName, String className, String body) {
  static final String PACKAGE = "dev.segue.mapping.bindings";

  /** For classes that only Segue's own modules use, and that a release does not keep stable. */
  static final String INTERNAL_PACKAGE = PACKAGE + ".internal";

  SourceFile(String className, String body) {
    this(PACKAGE, className, body);
  }

  /** The file's path below the source root. */
  String path() {
    return packageName.replace('.', '/') + "/" + className + ".java";
  }

  String text() {
    return """
        // Generated from P4Info. Do not edit.
        package %s;

        import com.google.protobuf.ByteString;
        import dev.segue.mapping.bindings.*;
        import dev.segue.packets.address.*;
        import java.time.Duration;
        import java.util.*;
        import org.jspecify.annotations.Nullable;
        import p4.v1.P4RuntimeOuterClass;
        import p4.v1.P4RuntimeOuterClass.*;

        """
            .formatted(packageName)
        + body;
  }

  /** One line for each item. The template indents the first line, and this indents the others. */
  static <T> String lines(Collection<T> items, int indent, Function<T, String> line) {
    return items.stream()
        .map(line)
        .filter(text -> !text.isEmpty())
        .collect(joining("\n" + " ".repeat(indent)));
  }

  static <T> String commas(Collection<T> items, Function<T, String> text) {
    return items.stream().map(text).collect(joining(", "));
  }
}
