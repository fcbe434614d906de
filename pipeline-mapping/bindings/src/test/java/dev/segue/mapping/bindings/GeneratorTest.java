package dev.segue.mapping.bindings;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.protobuf.TextFormat;
import dev.segue.mapping.generator.Generator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import p4.config.v1.P4InfoOuterClass.P4Info;

/** Generates bindings for a program with one of everything, and compiles code that uses them. */
class GeneratorTest {
  private static final String USER =
      """
      import dev.segue.mapping.bindings.*;
      import dev.segue.packets.address.*;
      class User {
        Actions.Forward forward = new Actions.Forward(1, MacAddress.BROADCAST);
        int vrf = new RouteTable.Key(1, IpPrefix.parse("::/0")).vrf();
        Object acl = AclTable.entry(new AclTable.Key(null, 1, new Range<>(1, 2), null), 1, forward);
        Object ecmp = EcmpTable.entry(new EcmpTable.Key(1L), java.util.List.of(new Weighted<>(forward, 2)));
        Object fixed = FixedTable.match(new FixedTable.Key(true, new Lpm<>(0, 0))).getMatch(0);
        Object rest = java.util.List.of(new PacketOutHeader(1), DropReason.TOO_BIG, Meters.PUNTS);
        class Handler implements dev.segue.mapping.bindings.internal.StationVisitor<String> {
          public String drop(Actions.Drop action) { return "dropped"; }
        }
      }
      """;

  @TempDir Path folder;

  @Test
  void codeThatFitsTheProgramCompiles() throws IOException {
    assertThat(linesInError(sample())).isEmpty();
  }

  @Test
  void aRenamedKeyARemovedActionOrAnotherWidthFailsTheBuild() throws IOException {
    P4Info.Builder changed = sample();
    changed.getTablesBuilder(0).getMatchFieldsBuilder(0).setName("table");
    changed.getTablesBuilder(1).removeActionRefs(1);
    changed.getTablesBuilder(2).getMatchFieldsBuilder(0).setBitwidth(16);

    assertThat(linesInError(changed)).containsExactly("User.java:5", "User.java:6", "User.java:7");
  }

  @Test
  void anActionAddedToATableFailsTheBuildOfItsVisitors() throws IOException {
    P4Info.Builder changed = sample();
    changed.getTablesBuilder(3).addActionRefs(changed.getTables(1).getActionRefs(1));

    assertThat(linesInError(changed)).containsExactly("User.java:10");
  }

  @Test
  void aFormatThatDoesNotFitItsFieldIsRefused() throws IOException {
    P4Info.Builder changed = sample();
    changed.getTablesBuilder(0).getMatchFieldsBuilder(1).setBitwidth(64);

    assertThat(assertThrows(IllegalArgumentException.class, () -> generate(changed)))
        .hasMessageThat()
        .isEqualTo("route.dst has 64 bits, but @format(IPV6_ADDRESS) needs 128");
  }

  @Test
  void twoTablesCannotBecomeOneClass() throws IOException {
    P4Info.Builder changed = sample();
    changed.getTablesBuilder(1).getPreambleBuilder().setAlias("Route");

    assertThat(assertThrows(IllegalArgumentException.class, () -> generate(changed)))
        .hasMessageThat()
        .isEqualTo("two P4 names both become the class RouteTable");
  }

  private void generate(P4Info.Builder info) throws IOException {
    Path file = Files.write(folder.resolve("p4info.binpb"), info.build().toByteArray());
    Generator.main(new String[] {file.toString(), folder.toString()});
  }

  private List<String> linesInError(P4Info.Builder info) throws IOException {
    generate(info);
    Files.writeString(folder.resolve("User.java"), USER);
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> errors = new DiagnosticCollector<>();
    try (Stream<Path> paths = Files.walk(folder);
        StandardJavaFileManager files = javac.getStandardFileManager(null, null, null)) {
      List<Path> sources = paths.filter(path -> path.toString().endsWith(".java")).toList();
      javac
          .getTask(
              null,
              files,
              errors,
              List.of("-proc:none"),
              null,
              files.getJavaFileObjectsFromPaths(sources))
          .call();
    }
    return errors.getDiagnostics().stream()
        .filter(error -> error.getKind() == Diagnostic.Kind.ERROR)
        .map(
            error -> Path.of(error.getSource().toUri()).getFileName() + ":" + error.getLineNumber())
        .toList();
  }

  private static P4Info.Builder sample() throws IOException {
    Path file =
        Path.of(
            System.getProperty("segue.root"), "p4rt-client/src/test/resources/sample.p4info.txtpb");
    return TextFormat.parse(Files.readString(file), P4Info.class).toBuilder();
  }
}
