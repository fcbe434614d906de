package dev.segue.compatibility;

import static com.google.common.truth.Truth.assertWithMessage;

import com.google.protobuf.TextFormat;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4rt.session.WriteResult;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.MeterEntry;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * What a controller left on a switch. Its file has the election id, then an entity on each line.
 *
 * @param entities the table entries, and the meter cells that are set
 */
record SavedSwitch(BigInteger electionId, List<Entity> entities) {
  private static final String ELECTION_ID = "election id ";

  static SavedSwitch readFrom(String target, BigInteger electionId) {
    List<Entity> all =
        List.of(
            Updates.entity(TableEntry.getDefaultInstance()),
            Entity.newBuilder().setMeterEntry(MeterEntry.getDefaultInstance()).build());
    try (P4RuntimeClient client = P4RuntimeClient.builder(target, 1).connect()) {
      return new SavedSwitch(
          electionId,
          client.read(all).join().stream()
              .filter(entity -> entity.hasTableEntry() || entity.getMeterEntry().hasConfig())
              .toList());
    }
  }

  static SavedSwitch load(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    List<Entity> entities = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      entities.add(TextFormat.parse(line, Entity.class));
    }
    return new SavedSwitch(new BigInteger(lines.get(0).substring(ELECTION_ID.length())), entities);
  }

  void save(Path file) throws IOException {
    List<String> lines = new ArrayList<>(List.of(ELECTION_ID + electionId));
    entities.stream()
        .map(entity -> TextFormat.printer().emittingSingleLine(true).printToString(entity).strip())
        .sorted()
        .forEach(lines::add);
    Files.write(file, lines);
  }

  P4RuntimeClient connect(String target) {
    P4RuntimeClient client =
        P4RuntimeClient.builder(target, 1)
            .electionId(electionId.shiftRight(64).longValue(), electionId.longValue())
            .connect();
    client.primary().join();
    return client;
  }

  void install(P4RuntimeClient client, PipelineConfig pipeline) {
    client.pushPipeline(pipeline).join();
    WriteResult result =
        client
            .write(
                entities.stream()
                    .map(each -> each.hasTableEntry() ? Updates.insert(each) : Updates.modify(each))
                    .toList())
            .join();
    assertWithMessage("the release's entries: %s", result).that(result.ok()).isTrue();
  }
}
