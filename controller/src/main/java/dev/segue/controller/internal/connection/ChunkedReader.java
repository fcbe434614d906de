package dev.segue.controller.internal.connection;

import dev.segue.mapping.dialect.Dialect;
import dev.segue.p4rt.session.SwitchException;
import dev.segue.p4rt.session.WriteResult;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * Reads a switch in chunks, so that a write waits for one small chunk at most. PI (bmv2's P4Runtime
 * server) and Stratum serve no write during a read, and PI lets a new read overtake a waiting
 * write. So one chunk is read at a time, whoever asks, and none starts before the writes already
 * sent have ended.
 *
 * <p>Any thread may call it. Entities are in the switch's own terms.
 */
final class ChunkedReader {
  private final Dialect dialect;
  private final Function<List<Entity>, CompletableFuture<List<Entity>>> call;
  private CompletableFuture<?> lastChunk = CompletableFuture.completedFuture(true);
  private volatile CompletableFuture<?> writes = lastChunk;
  private volatile @Nullable InstalledKeys keys;
  private volatile boolean learning;

  ChunkedReader(Dialect dialect, Function<List<Entity>, CompletableFuture<List<Entity>>> call) {
    this.dialect = dialect;
    this.call = call;
  }

  /**
   * This client is primary, and will write nothing before it has read every table. That one read is
   * not split, since it is how the keys become known.
   */
  void learnKeys() {
    keys = null;
    learning = true;
  }

  /** Others may write from now on. */
  void forgetKeys() {
    keys = null;
    learning = false;
  }

  CompletableFuture<List<Entity>> read(List<Entity> queries) {
    if (learning && queries.stream().anyMatch(ReadChunks::asksForEveryTable)) {
      return call.apply(queries).thenApply(this::learn);
    }
    ReadChunks chunks = new ReadChunks(dialect.p4info(), keys, queries);
    CompletableFuture<List<Entity>> all = readRest(chunks, new ArrayList<>());
    // A switch may refuse a key that it does not hold, where PI returns nothing.
    return keys == null
        ? all
        : all.exceptionallyCompose(
            failure ->
                failure.getCause() instanceof SwitchException e && !e.unreachable()
                    ? readRest(new ReadChunks(dialect.p4info(), null, queries), new ArrayList<>())
                    : CompletableFuture.failedFuture(failure));
  }

  /** Lets a write that has just been sent go before the next chunk. */
  CompletableFuture<WriteResult> track(
      List<List<Update>> stages, CompletableFuture<WriteResult> write) {
    InstalledKeys known = keys;
    CompletableFuture<WriteResult> noted =
        write.thenApply(
            result -> {
              if (known != null) {
                known.written(stages, result);
              }
              return result;
            });
    synchronized (this) {
      writes = CompletableFuture.allOf(writes, ended(noted));
    }
    return noted;
  }

  private List<Entity> learn(List<Entity> found) {
    if (learning) {
      keys = new InstalledKeys(dialect.schema(), found);
      learning = false;
    }
    return found;
  }

  private CompletableFuture<List<Entity>> readRest(ReadChunks chunks, List<Entity> found) {
    return inTurn(
            () -> {
              List<Entity> chunk = chunks.next();
              return chunk.isEmpty()
                  ? CompletableFuture.completedFuture(false)
                  : call.apply(chunk).thenAccept(found::addAll).thenApply(done -> chunks.hasNext());
            })
        .thenCompose(
            more -> more ? readRest(chunks, found) : CompletableFuture.completedFuture(found));
  }

  private <T> CompletableFuture<T> inTurn(Supplier<CompletableFuture<T>> chunk) {
    CompletableFuture<Boolean> mine = new CompletableFuture<>();
    CompletableFuture<?> before;
    synchronized (this) {
      before = lastChunk;
      lastChunk = mine;
    }
    return before
        .thenCompose(free -> writes)
        .thenCompose(written -> chunk.get())
        .whenComplete((value, failure) -> mine.complete(true));
  }

  private static CompletableFuture<?> ended(CompletableFuture<?> future) {
    return future.handle((value, failure) -> true);
  }
}
