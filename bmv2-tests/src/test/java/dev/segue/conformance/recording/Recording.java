package dev.segue.conformance.recording;

import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multiset;
import dev.segue.conformance.rig.Output;
import dev.segue.conformance.rig.Reaction;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.p4src.CompiledProgram;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * What bmv2 did, as gzipped text that {@code zless} can show. Each line is a word and its fields;
 * docs/conformance.md lists them.
 *
 * @param program the hash of the compiled program
 * @param bmv2 the version of the switch that ran it
 */
public record Recording(String program, String bmv2, List<Script> scripts) {
  public static final String COMMAND = "bmv2-tests/record";

  public static Path file(String name) {
    return Path.of(System.getProperty("segue.root"), "bmv2-tests", "recordings", name + ".txt.gz");
  }

  /** The scripts of a recording, provided that it is of this build of the program. */
  public static List<Script> ofThisBuild(Path file) throws IOException {
    Recording recording = read(file);
    assertWithMessage(
            "%s is of another build of the P4 program: run %s", file.getFileName(), COMMAND)
        .that(recording.program)
        .isEqualTo(CompiledProgram.bmv2Hash());
    return recording.scripts;
  }

  public void write(Path file) throws IOException {
    List<String> lines = new ArrayList<>(List.of("program " + program, "bmv2 " + bmv2));
    for (Script script : scripts) {
      lines.add("script " + script.name());
      script.steps().forEach(step -> print(step, lines::add));
    }
    Files.createDirectories(file.getParent());
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write((String.join("\n", lines) + "\n").getBytes(UTF_8));
    }
  }

  private static void print(Step step, Consumer<String> line) {
    if (step instanceof Step.Reset) {
      line.accept("reset");
    } else if (step instanceof Step.Write write) {
      line.accept("write");
      write
          .updates()
          .forEach(update -> line.accept(join(" update", Bytes.of(update.toByteArray()))));
    } else if (step instanceof Step.Hits hits) {
      line.accept("hits");
      hits.byEntry().forEach((entry, count) -> line.accept(join(" entry", count, entry)));
    } else if (step instanceof Step.Exchange exchange) {
      line.accept("exchange");
      exchange.batch().forEach(stimulus -> line.accept(print(stimulus)));
      // Outputs on different ports arrive in any order, and two recordings must be the same.
      exchange.reaction().outputs().stream().map(Recording::print).sorted().forEach(line);
      exchange.reaction().counted().forEach(cell -> line.accept(join(" counted", cell)));
    }
  }

  private static String print(Stimulus stimulus) {
    return stimulus instanceof Stimulus.FromController out
        ? join(" packet-out", out.mode(), out.port(), out.vrf(), out.frame())
        : join(" in", ((Stimulus.OnPort) stimulus).port(), stimulus.frame());
  }

  private static String print(Output output) {
    if (output instanceof Output.Sent sent) {
      return join(" out", sent.port(), sent.frame());
    }
    PacketInHeader in = ((Output.Punt) output).header();
    return join(
        " packet-in",
        in.reason(),
        in.cause(),
        in.port(),
        in.vrf(),
        in.offset(),
        in.value(),
        in.address(),
        output.frame());
  }

  private static String join(Object... fields) {
    return Arrays.stream(fields).map(Object::toString).collect(Collectors.joining(" "));
  }

  static Recording read(Path file) throws IOException {
    Deque<Line> lines;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      lines =
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .map(Line::new)
              .collect(Collectors.toCollection(ArrayDeque::new));
    }
    String program = lines.remove().rest(1);
    String bmv2 = lines.remove().rest(1);
    List<Script> scripts = new ArrayList<>();
    while (!lines.isEmpty()) {
      Line head = lines.remove();
      List<Line> details = new ArrayList<>();
      while (!lines.isEmpty() && lines.element().text.startsWith(" ")) {
        details.add(lines.remove());
      }
      if (head.word(0).equals("script")) {
        scripts.add(new Script(head.rest(1), new ArrayList<>()));
      } else {
        Iterables.getLast(scripts).steps().add(step(head, details));
      }
    }
    return new Recording(program, bmv2, scripts);
  }

  private static Step step(Line head, List<Line> details) throws IOException {
    return switch (head.word(0)) {
      case "reset" -> new Step.Reset();
      case "write" -> {
        List<Update> updates = new ArrayList<>();
        for (Line line : details) {
          updates.add(Update.parseFrom(line.bytes(1).toArray()));
        }
        yield new Step.Write(updates);
      }
      case "hits" -> {
        SortedMap<String, Long> hits = new TreeMap<>();
        details.forEach(line -> hits.put(line.rest(2), (long) line.number(1)));
        yield new Step.Hits(hits);
      }
      case "exchange" -> exchange(details);
      default -> throw new IOException("not a step: " + head.text);
    };
  }

  private static Step exchange(List<Line> details) throws IOException {
    List<Stimulus> batch = new ArrayList<>();
    Multiset<Output> outputs = HashMultiset.create();
    Multiset<String> counted = HashMultiset.create();
    for (Line line : details) {
      switch (line.word(0)) {
        case "in" -> batch.add(new Stimulus.OnPort(line.number(1), line.bytes(2)));
        case "packet-out" ->
            batch.add(
                new Stimulus.FromController(
                    line.number(1), line.number(2), line.number(3), line.bytes(4)));
        case "out" -> outputs.add(new Output.Sent(line.number(1), line.bytes(2)));
        case "packet-in" ->
            outputs.add(
                new Output.Punt(
                    new PacketInHeader(
                        line.number(1),
                        line.number(2),
                        line.number(3),
                        line.number(4),
                        line.number(5),
                        line.number(6),
                        Ip6Address.parse(line.word(7))),
                    line.bytes(8)));
        case "counted" -> counted.add(line.word(1));
        default -> throw new IOException("not part of an exchange: " + line.text);
      }
    }
    return new Step.Exchange(batch, new Reaction(outputs, counted));
  }

  private record Line(String text) {
    /** Everything from the field at {@code index} on. */
    String rest(int index) {
      return text.stripLeading().split(" ", index + 1)[index];
    }

    String word(int index) {
      return text.stripLeading().split(" ", index + 2)[index];
    }

    int number(int index) {
      return Integer.parseInt(word(index));
    }

    Bytes bytes(int index) {
      return Bytes.fromHex(word(index));
    }
  }
}
