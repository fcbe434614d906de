package dev.segue.p4rt.session;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static com.google.common.primitives.Ints.constrainToRange;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import io.grpc.Status;
import io.grpc.protobuf.StatusProto;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass;
import p4.v1.P4RuntimeOuterClass.Update;
import p4.v1.P4RuntimeOuterClass.WriteRequest;
import p4.v1.P4RuntimeOuterClass.WriteResponse;

/** One write in progress: stages follow each other, and the batches of a stage overlap. */
final class StagedWrite {
  // A small first batch starts the switch early. Larger ones cost it less for each update, so a
  // batch is as large as all before it, within these bounds.
  private static final int SMALL_BATCH = 1000;
  private static final int LARGE_BATCH = 4000;

  // Well under the 4 MB that a gRPC server takes by default.
  private static final int BATCH_BYTES = 1 << 20;

  // Enough to keep the switch busy, and few enough that another write does not wait long.
  private static final int BATCHES_IN_FLIGHT = 2;

  private final RpcCaller calls;
  private final WriteRequest header;
  private final ImmutableList<ImmutableList<Update>> stages;
  private final CompletableFuture<WriteResult> result = new CompletableFuture<>();
  private final SortedMap<Integer, List<FailedUpdate>> failuresByPosition = new TreeMap<>();
  private int stage;
  private int position;
  private int inFlight;
  private int applied;

  private StagedWrite(RpcCaller calls, WriteRequest header, List<? extends List<Update>> stages) {
    this.calls = calls;
    this.header = header;
    this.stages = stages.stream().map(ImmutableList::copyOf).collect(toImmutableList());
  }

  static CompletableFuture<WriteResult> start(
      RpcCaller calls, WriteRequest header, List<? extends List<Update>> stages) {
    StagedWrite write = new StagedWrite(calls, header, stages);
    write.advance();
    return write.result;
  }

  private record Batch(int position, List<Update> updates) {}

  @SuppressWarnings("FutureReturnValueIgnored") // A failure goes to the result.
  private void advance() {
    for (Batch next = nextBatch(); next != null; next = nextBatch()) {
      Batch batch = next;
      calls
          .call(
              P4RuntimeGrpc.getWriteMethod(),
              header.toBuilder().addAllUpdates(batch.updates()).build())
          .thenAccept(
              reply -> {
                record(batch, failures(batch.updates(), reply));
                advance();
              })
          .exceptionally(
              failure -> {
                result.completeExceptionally(failure);
                return null;
              });
    }
    WriteResult outcome = outcome();
    if (outcome != null) {
      result.complete(outcome);
    }
  }

  private synchronized @Nullable Batch nextBatch() {
    while (stage < stages.size()
        && position == stages.get(stage).size()
        && inFlight == 0
        && failuresByPosition.isEmpty()) {
      stage++;
      position = 0;
    }
    if (result.isDone()
        || stage == stages.size()
        || position == stages.get(stage).size()
        || inFlight == BATCHES_IN_FLIGHT) {
      return null;
    }
    List<Update> updates = stages.get(stage);
    int start = position;
    int bytes = 0;
    int end = Math.min(updates.size(), start + constrainToRange(start, SMALL_BATCH, LARGE_BATCH));
    while (position < end && bytes < BATCH_BYTES) {
      bytes += updates.get(position++).getSerializedSize();
    }
    inFlight++;
    return new Batch(start, updates.subList(start, position));
  }

  private synchronized void record(Batch batch, List<FailedUpdate> failures) {
    inFlight--;
    applied += batch.updates().size() - failures.size();
    if (!failures.isEmpty()) {
      failuresByPosition.put(batch.position(), failures);
    }
  }

  private synchronized @Nullable WriteResult outcome() {
    boolean stopped = !failuresByPosition.isEmpty() && position == stages.get(stage).size();
    if (inFlight > 0 || !(stopped || stage == stages.size())) {
      return null;
    }
    return new WriteResult(
        applied,
        ImmutableList.copyOf(Iterables.concat(failuresByPosition.values())),
        ImmutableList.copyOf(Iterables.concat(Iterables.skip(stages, stage + 1))));
  }

  /** P4Runtime, "Error Reporting": UNKNOWN carries one error for each update, in order. */
  private List<FailedUpdate> failures(List<Update> updates, RpcCaller.Reply<WriteResponse> reply) {
    if (reply.status().isOk()) {
      return List.of();
    }
    List<Any> details =
        StatusProto.fromStatusAndTrailers(reply.status(), reply.trailers()).getDetailsList();
    List<FailedUpdate> failures = new ArrayList<>();
    try {
      for (int i = 0; details.size() == updates.size() && i < details.size(); i++) {
        P4RuntimeOuterClass.Error error = details.get(i).unpack(P4RuntimeOuterClass.Error.class);
        if (error.getCanonicalCode() != Status.Code.OK.value()) {
          failures.add(
              new FailedUpdate(
                  updates.get(i),
                  Status.fromCodeValue(error.getCanonicalCode()).getCode(),
                  error.getMessage()));
        }
      }
    } catch (InvalidProtocolBufferException e) {
      throw calls.failure(
          reply.status().augmentDescription("its details are not P4Runtime errors"));
    }
    if (failures.isEmpty()) {
      throw calls.failure(reply.status());
    }
    return failures;
  }
}
