package dev.segue.controller.internal.connection;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import dev.segue.mapping.bindings.internal.Builds;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import java.util.List;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * Gives a switch the pipeline unless it has it. A push empties the tables, which hold the only
 * lasting state, so the entries of an earlier build are read first and put back.
 */
final class PipelinePush {
  private PipelinePush() {}

  /** Tells whether the pipeline had to be pushed. */
  static CompletableFuture<Boolean> ensure(P4RuntimeClient client, PipelineConfig pipeline) {
    return client
        .cookie()
        .thenCompose(
            cookie ->
                cookie.equals(OptionalLong.of(pipeline.cookie()))
                    ? completedFuture(false)
                    : entriesToKeep(client, pipeline)
                        .thenCompose(kept -> push(client, pipeline, kept)));
  }

  private static CompletableFuture<List<Entity>> entriesToKeep(
      P4RuntimeClient client, PipelineConfig pipeline) {
    return client
        .p4info()
        .thenCompose(
            running ->
                running.filter(each -> Builds.isSameOrEarlier(each, pipeline.p4info())).isPresent()
                    ? client.read(List.of(Updates.entity(TableEntry.getDefaultInstance())))
                    : completedFuture(List.of()));
  }

  /** Whatever the switch refuses is left to the reconciler, which reads it next. */
  private static CompletableFuture<Boolean> push(
      P4RuntimeClient client, PipelineConfig pipeline, List<Entity> kept) {
    TreeMap<Integer, List<Update>> stages =
        kept.stream()
            .filter(entity -> !entity.getTableEntry().getIsDefaultAction())
            .collect(
                groupingBy(
                    entity -> Tables.rank(entity.getTableEntry().getTableId()),
                    TreeMap::new,
                    mapping(Updates::insert, toList())));
    return client
        .pushPipeline(pipeline)
        .thenCompose(done -> client.writeInOrder(List.copyOf(stages.values())))
        .thenApply(result -> true);
  }
}
