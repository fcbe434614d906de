package dev.segue.mapping.generator;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.function.Function;

/** One generated file. */
record Source(String className, String body) {
  String text() {
    return """
        // Generated from P4Info. Do not edit.
        package dev.segue.mapping.bindings;

        import com.google.protobuf.ByteString;
        import dev.segue.packets.address.*;
        import java.time.Duration;
        import java.util.*;
        import org.jspecify.annotations.Nullable;
        import p4.v1.P4RuntimeOuterClass;
        import p4.v1.P4RuntimeOuterClass.*;

        """
        + body;
  }

  /** One line for each item, all but the first indented: the template places the first. */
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
