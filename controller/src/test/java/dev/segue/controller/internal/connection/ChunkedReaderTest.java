package dev.segue.controller.internal.connection;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.Counters;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.dialect.Dialect;
import dev.segue.mapping.model.Target;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.FailedUpdate;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.WriteResult;
import dev.segue.packets.address.Ip6Address;
import dev.segue.refswitch.server.ReferenceSwitch;
import io.grpc.Status;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** The fake switch works as PI does: a query gives one key or a whole table. */
class ChunkedReaderTest {
  private static final List<Entity> EVERYTHING = List.of(table(0));
  private static final WriteResult OK = new WriteResult(0, ImmutableList.of(), ImmutableList.of());

  private record Request(List<Entity> queries, CompletableFuture<List<Entity>> reply) {}

  private final Map<Entity, Entity> installed = new HashMap<>();
  private final Queue<Request> requests = new ArrayDeque<>();
  private final List<Integer> sizes = new ArrayList<>();
  private final ChunkedReader reader =
      new ChunkedReader(
          Dialect.of(Target.BMV2),
          queries -> {
            Request request = new Request(queries, new CompletableFuture<>());
            requests.add(request);
            return request.reply;
          });

  private static Entity table(int id) {
    return Updates.entity(TableEntry.newBuilder().setTableId(id).build());
  }

  private static Entity mapping(int number) {
    Ip6Address address = new Ip6Address(0xfc00L << 48, number);
    return Updates.entity(
        RelayArgumentTable.entry(
            new RelayArgumentTable.Key(address), new Actions.RelayTo(address)));
  }

  private void install(Entity entity) {
    installed.put(DesiredState.SCHEMA.key(entity), entity);
  }

  private void becomePrimary(int mappings) {
    IntStream.rangeClosed(1, mappings).forEach(i -> install(mapping(i)));
    reader.learnKeys();
    finish(reader.read(EVERYTHING));
    assertThat(sizes).hasSize(1);
    sizes.clear();
  }

  private void answerOne() {
    assertThat(requests).hasSize(1);
    Request request = requests.remove();
    List<Entity> found = new ArrayList<>();
    for (Entity query : request.queries) {
      int table = query.getTableEntry().getTableId();
      if (!query.hasTableEntry()) {
        found.add(query);
      } else if (query.getTableEntry().getMatchCount() == 0) {
        installed.values().stream()
            .filter(each -> table == 0 || each.getTableEntry().getTableId() == table)
            .forEach(found::add);
      } else if (installed.containsKey(query)) {
        found.add(installed.get(query));
      }
    }
    sizes.add(found.size());
    request.reply.complete(found);
  }

  private List<Entity> finish(CompletableFuture<List<Entity>> read) {
    while (!read.isDone()) {
      answerOne();
    }
    return read.join();
  }

  private int largest() {
    return sizes.stream().mapToInt(Integer::intValue).max().orElseThrow();
  }

  @Test
  void allOfAFullTableIsReadInSmallRequests() {
    becomePrimary(65_535);

    List<Entity> found = finish(reader.read(EVERYTHING));

    assertThat(found).hasSize(65_535);
    assertThat(new HashSet<>(found).containsAll(installed.values())).isTrue();
    assertThat(largest()).isAtMost(200);
  }

  @Test
  void keysThatBmv2FindsByWalkingGoFewerAtATime() {
    for (int i = 1; i <= ProxyChoiceTable.SIZE; i++) {
      ProxyChoiceTable.Key key = new ProxyChoiceTable.Key(i, null, null, null);
      install(Updates.entity(ProxyChoiceTable.match(key, 1)));
    }
    becomePrimary(0);

    assertThat(finish(reader.read(EVERYTHING))).hasSize(ProxyChoiceTable.SIZE);
    assertThat(largest()).isAtMost(10);
  }

  @Test
  void smallTablesShareOneRequestAndShowWhatOthersHaveAdded() {
    becomePrimary(10);
    install(mapping(11));

    assertThat(finish(reader.read(EVERYTHING))).contains(mapping(11));
    assertThat(sizes).hasSize(1);
  }

  @Test
  void aWriteGoesBeforeTheNextChunkOfEveryRead() {
    becomePrimary(2000);
    CompletableFuture<List<Entity>> audit = reader.read(EVERYTHING);
    CompletableFuture<List<Entity>> scrape = reader.read(List.of(Counters.DROPS.all()));
    CompletableFuture<WriteResult> write = new CompletableFuture<>();
    var unused = reader.track(List.of(), write);

    answerOne();
    assertThat(requests).isEmpty();

    write.complete(OK);
    answerOne();
    assertThat(scrape.isDone()).isTrue();
    assertThat(finish(audit)).hasSize(2000);
  }

  @Test
  void writesThatNeverPauseDoNotStarveARead() {
    becomePrimary(2000);
    CompletableFuture<WriteResult> earlier = new CompletableFuture<>();
    var unused = reader.track(List.of(), earlier);
    CompletableFuture<List<Entity>> read = reader.read(EVERYTHING);
    unused = reader.track(List.of(), new CompletableFuture<>());

    earlier.complete(OK);

    assertThat(requests).hasSize(1);
    assertThat(read.isDone()).isFalse();
  }

  @Test
  void theKeysFollowWhatTheSwitchSaysOfEachUpdate() {
    becomePrimary(2000);
    Update inserted = Updates.insert(mapping(3001));
    Update foundThere = Updates.insert(mapping(3002));
    Update notDeleted = Updates.delete(mapping(1));
    Update heldBack = Updates.delete(mapping(2));
    install(mapping(3001));
    install(mapping(3002));
    WriteResult result =
        new WriteResult(
            1,
            ImmutableList.of(
                new FailedUpdate(foundThere, Status.Code.ALREADY_EXISTS, ""),
                new FailedUpdate(notDeleted, Status.Code.UNKNOWN, "")),
            ImmutableList.of(heldBack));

    reader
        .track(
            List.of(List.of(inserted, foundThere, notDeleted), List.of(heldBack)),
            CompletableFuture.completedFuture(result))
        .join();

    assertThat(finish(reader.read(EVERYTHING))).hasSize(2002);
  }

  @Test
  void aFailedReadHoldsUpNoOther() {
    becomePrimary(2000);
    CompletableFuture<List<Entity>> first = reader.read(EVERYTHING);
    CompletableFuture<List<Entity>> second = reader.read(EVERYTHING);

    requests.remove().reply.completeExceptionally(new IllegalStateException());

    assertThat(first.isCompletedExceptionally()).isTrue();
    assertThat(finish(second)).hasSize(2000);
  }

  @Test
  void aSwitchThatRefusesKeysIsReadTableByTable() throws Exception {
    Throwable refusal;
    try (ReferenceSwitch empty = ReferenceSwitch.builder().start();
        P4RuntimeClient client =
            P4RuntimeClient.builder("127.0.0.1:" + empty.address().getPort(), 1).connect()) {
      refusal = client.read(EVERYTHING).handle((found, failure) -> failure).join();
    }
    becomePrimary(2000);
    CompletableFuture<List<Entity>> read = reader.read(EVERYTHING);
    answerOne();

    requests.remove().reply.completeExceptionally(refusal);

    assertThat(finish(read)).hasSize(2000);
  }

  @Test
  void aStandbyDoesNotTrustTheKeysThatItKnew() {
    becomePrimary(2000);
    reader.forgetKeys();
    install(mapping(3001));

    assertThat(finish(reader.read(EVERYTHING))).hasSize(2001);
  }
}
