package dev.segue.refswitch.server;

import com.google.protobuf.Any;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import p4.v1.P4RuntimeOuterClass;

/**
 * Runs each item of a read or write, and reports their failures as P4Runtime's "Error Reporting"
 * specifies.
 */
final class BatchRunner {
  private static final Logger log = LoggerFactory.getLogger(BatchRunner.class);
  private static final Any OK = Any.pack(P4RuntimeOuterClass.Error.getDefaultInstance());

  private BatchRunner() {}

  /** Returns the error to end the call with, or null if every item succeeded. */
  static <T> @Nullable StatusRuntimeException run(List<T> items, Consumer<T> action) {
    List<Any> details = new ArrayList<>(items.size());
    int failed = 0;
    for (T item : items) {
      Status status = attempt(item, action);
      if (status.isOk()) {
        details.add(OK);
      } else {
        failed++;
        details.add(
            Any.pack(
                P4RuntimeOuterClass.Error.newBuilder()
                    .setCanonicalCode(status.getCode().value())
                    .setMessage(String.valueOf(status.getDescription()))
                    .build()));
      }
    }
    if (failed == 0) {
      return null;
    }
    return StatusProto.toStatusRuntimeException(
        com.google.rpc.Status.newBuilder()
            .setCode(Status.Code.UNKNOWN.value())
            .setMessage(failed + " of " + items.size() + " failed")
            .addAllDetails(details)
            .build());
  }

  static <T> Status attempt(T item, Consumer<T> action) {
    try {
      action.accept(item);
      return Status.OK;
    } catch (RequestException refusal) {
      return refusal.status();
    } catch (RuntimeException e) {
      log.error("The switch failed on a request", e);
      return Status.INTERNAL.withDescription(e.toString());
    }
  }
}
