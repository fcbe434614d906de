package dev.segue.conformance.recording;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.conformance.ExampleNetworks;
import dev.segue.conformance.cases.PacketCases;
import dev.segue.conformance.packets.Campaign;
import dev.segue.conformance.packets.Round;
import dev.segue.conformance.rig.Bmv2Subject;
import dev.segue.conformance.rig.Reaction;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.p4src.CompiledProgram;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * Writes the recordings from what a real bmv2 does. Its name keeps it out of ordinary test runs,
 * and {@code bmv2-tests/record} asks for it.
 */
class Recorder {
  private static final long SEED = 1;

  @Test
  void recordThePacketCases() throws IOException {
    save("cases", PacketCases.all());
  }

  @Test
  void recordTheExampleNetworks() throws IOException, InvalidFileException {
    List<Script> scripts = new ArrayList<>();
    ExampleNetworks.all()
        .forEach(
            (name, network) -> {
              Map<String, List<Round>> byNode =
                  Campaign.plan(network, network.nodes().keySet(), SEED).stream()
                      .collect(
                          Collectors.groupingBy(Round::node, TreeMap::new, Collectors.toList()));
              byNode.forEach(
                  (node, rounds) -> scripts.add(script(name + ", node " + node, rounds)));
            });
    save("networks", scripts);
  }

  /** The questions only: the answers are placeholders. */
  private static Script script(String name, List<Round> rounds) {
    List<Step> steps = new ArrayList<>(List.of(new Step.Reset()));
    List<TableEntry> entries = List.of();
    for (Round round : rounds) {
      steps.add(new Step.Write(round.updatesFrom(entries)));
      entries = round.entries();
      round
          .packets(SEED)
          .limit(round.aimed().size() * 5L / 4)
          .forEach(packet -> steps.add(new Step.Exchange(packet, Reaction.NONE)));
    }
    steps.add(new Step.Hits(new TreeMap<>()));
    return new Script(name, steps);
  }

  private static void save(String name, List<Script> scripts) throws IOException {
    Recording recording;
    try (Bmv2Subject bmv2 = new Bmv2Subject()) {
      recording =
          new Recording(
              CompiledProgram.bmv2Hash(),
              scripts.stream().map(script -> script.performOn(bmv2)).toList());
    }
    recording.write(Recording.file(name));
    assertThat(Recording.read(Recording.file(name))).isEqualTo(recording);
  }
}
