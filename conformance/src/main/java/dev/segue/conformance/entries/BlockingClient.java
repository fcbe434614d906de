package dev.segue.conformance.entries;

import com.google.common.base.Throwables;
import dev.segue.p4rt.entries.EntityDiff;
import dev.segue.p4rt.entries.Schema;
import dev.segue.p4rt.session.FailedUpdate;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4rt.session.SessionListener;
import dev.segue.p4rt.session.SessionState;
import dev.segue.p4rt.session.SwitchException;
import io.grpc.Status;
import java.math.BigInteger;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/** A P4Runtime client for one of the two switches, whose calls wait for their result. */
final class BlockingClient implements AutoCloseable {
  private final P4RuntimeClient client;
  private final PipelineConfig pipeline;
  private final Schema schema;

  private BlockingClient(P4RuntimeClient client, PipelineConfig pipeline, Schema schema) {
    this.client = client;
    this.pipeline = pipeline;
    this.schema = schema;
  }

  /** Becomes primary if the switch has none. It never takes over from a connected controller. */
  static BlockingClient connect(
      P4RuntimeClient.Builder builder, PipelineConfig pipeline, Schema schema)
      throws InterruptedException {
    BigInteger id = BigInteger.ONE;
    while (true) {
      CompletableFuture<SessionState> first = new CompletableFuture<>();
      SessionListener listener =
          new SessionListener() {
            @Override
            public void stateChanged(SessionState state) {
              first.complete(state);
            }
          };
      P4RuntimeClient client =
          builder
              .electionId(id.shiftRight(64).longValue(), id.longValue())
              .listener(listener)
              .connect();
      SessionState state = await(first);
      if (state.isPrimary()) {
        return new BlockingClient(client, pipeline, schema);
      }
      client.close();
      if (!state.vacant() || state.highestElectionId().compareTo(id) <= 0) {
        throw new NotPrimaryException("cannot take over the switch: " + state.reason());
      }
      id = state.highestElectionId();
    }
  }

  /** Empties the switch by pushing the pipeline. */
  void reset() throws InterruptedException {
    await(client.pushPipeline(pipeline));
  }

  List<Entity> read() throws InterruptedException {
    return await(client.read(schema.queriesFor(List.of())));
  }

  /** Makes the switch hold exactly these entities, and returns the updates that it refused. */
  List<FailedUpdate> install(List<Entity> wanted) throws InterruptedException {
    return await(client.writeInOrder(EntityDiff.between(schema, wanted, read()).stages()))
        .failures();
  }

  /** The outcome of each update. A refusal of the whole call counts for them all. */
  List<Status> write(List<Update> updates) throws InterruptedException {
    IdentityHashMap<Update, Status> refused = new IdentityHashMap<>();
    try {
      for (FailedUpdate failed : await(client.write(updates)).failures()) {
        refused.put(failed.update(), failed.code().toStatus().withDescription(failed.message()));
      }
    } catch (SwitchException e) {
      if (e.unreachable()) {
        throw e;
      }
      updates.forEach(
          update -> refused.put(update, e.code().toStatus().withDescription(e.getMessage())));
    }
    return updates.stream().map(update -> refused.getOrDefault(update, Status.OK)).toList();
  }

  @Override
  public void close() {
    client.close();
  }

  private static <T> T await(Future<T> future) throws InterruptedException {
    try {
      return future.get();
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(Objects.requireNonNull(e.getCause()));
      throw new IllegalStateException(e);
    }
  }
}
