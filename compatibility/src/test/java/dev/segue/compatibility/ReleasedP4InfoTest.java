package dev.segue.compatibility;

import com.google.common.io.BaseEncoding;
import dev.segue.p4src.CompiledProgram;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import p4.config.v1.P4InfoOuterClass.Action;
import p4.config.v1.P4InfoOuterClass.ControllerPacketMetadata;
import p4.config.v1.P4InfoOuterClass.MatchField;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Preamble;
import p4.config.v1.P4InfoOuterClass.Table;

/** The names, ids and widths by which a P4Runtime client encodes its messages. */
class ReleasedP4InfoTest {
  @ParameterizedTest
  @MethodSource("dev.segue.compatibility.Release#all")
  void bmv2KeepsItsNamesAndIds(Release release) throws IOException {
    release.assertAllRemain(
        "names and ids in bmv2's P4Info",
        describe(release.p4info("bmv2")),
        describe(P4Info.parseFrom(CompiledProgram.bmv2P4Info())));
  }

  @ParameterizedTest
  @MethodSource("dev.segue.compatibility.Release#all")
  void tofinoKeepsItsNamesAndIds(Release release) throws IOException {
    release.assertAllRemain(
        "names and ids in Tofino's P4Info",
        describe(release.p4info("tofino")),
        describe(P4Info.parseFrom(CompiledProgram.tofinoP4Info())));
  }

  private static List<String> describe(P4Info info) {
    List<String> lines = new ArrayList<>();
    info.getTablesList().forEach(table -> describe(table, lines));
    info.getActionsList().forEach(action -> describe(action, lines));
    info.getControllerPacketMetadataList().forEach(header -> describe(header, lines));
    info.getCountersList()
        .forEach(c -> lines.add(name("counter", c.getPreamble()) + ": " + c.getSpec().getUnit()));
    info.getDirectCountersList()
        .forEach(c -> lines.add(name("counter", c.getPreamble()) + ": " + c.getSpec().getUnit()));
    info.getMetersList()
        .forEach(m -> lines.add(name("meter", m.getPreamble()) + ": " + m.getSpec().getUnit()));
    info.getDirectMetersList()
        .forEach(m -> lines.add(name("meter", m.getPreamble()) + ": " + m.getSpec().getUnit()));
    info.getRegistersList().forEach(each -> lines.add(name("register", each.getPreamble())));
    // These number the cells of the counters and meters, and the reasons in packet metadata.
    info.getTypeInfo()
        .getSerializableEnumsMap()
        .forEach(
            (name, type) -> {
              for (var member : type.getMembersList()) {
                String value = BaseEncoding.base16().encode(member.getValue().toByteArray());
                lines.add("enum %s: %s is 0x%s".formatted(name, member.getName(), value));
              }
            });
    return lines;
  }

  // Each count below is promised too: a client's old messages would lack an added field.

  private static void describe(Table table, List<String> lines) {
    String name = name("table", table.getPreamble());
    lines.add(name + ": " + table.getMatchFieldsCount() + " keys");
    for (MatchField key : table.getMatchFieldsList()) {
      lines.add(
          field(name, "key", key.getId(), key.getName(), key.getBitwidth())
              + ", "
              + key.getMatchType());
    }
    table.getActionRefsList().forEach(action -> lines.add(name + ": action " + action.getId()));
  }

  private static void describe(Action action, List<String> lines) {
    String name = name("action", action.getPreamble());
    lines.add(name + ": " + action.getParamsCount() + " parameters");
    action
        .getParamsList()
        .forEach(p -> lines.add(field(name, "parameter", p.getId(), p.getName(), p.getBitwidth())));
  }

  private static void describe(ControllerPacketMetadata header, List<String> lines) {
    String name = name("header", header.getPreamble());
    lines.add(name + ": " + header.getMetadataCount() + " fields");
    header
        .getMetadataList()
        .forEach(f -> lines.add(field(name, "field", f.getId(), f.getName(), f.getBitwidth())));
  }

  private static String name(String kind, Preamble preamble) {
    return "%s %s (id %s)".formatted(kind, preamble.getName(), preamble.getId());
  }

  private static String field(String owner, String kind, int id, String name, int bits) {
    return "%s: %s %s is %s, %s bits".formatted(owner, kind, id, name, bits);
  }
}
