package dev.segue.refswitch.server;

import io.grpc.Status;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.Uint128;

/** Chooses the primary controller ("Client Arbitration and Controller Replication"). */
final class Arbiter {
  private static final int MAX_CONTROLLERS = 64;
  private static final Comparator<Uint128> ORDER =
      Comparator.comparing(Uint128::getHigh, Long::compareUnsigned)
          .thenComparing(Uint128::getLow, Long::compareUnsigned);

  private final long deviceId;
  private final Map<StreamSender, Optional<Uint128>> controllers = new LinkedHashMap<>();
  private @Nullable Uint128 highest;

  // Volatile, because packet processing reads it without the lock that guards the other fields.
  private volatile @Nullable StreamSender primary;

  Arbiter(long deviceId) {
    this.deviceId = deviceId;
  }

  @Nullable StreamSender primary() {
    return primary;
  }

  void checkDevice(long requested, boolean namesRole) {
    if (requested != deviceId) {
      throw RequestException.notFound(
          "this is device "
              + Long.toUnsignedString(deviceId)
              + ", not "
              + Long.toUnsignedString(requested));
    }
    if (namesRole) {
      throw RequestException.notFound("this switch has the default role only");
    }
  }

  void checkPrimary(boolean hasElectionId, Uint128 electionId) {
    if (primary == null
        || highest == null
        || !hasElectionId
        || ORDER.compare(electionId, highest) != 0) {
      throw RequestException.denied("that election id is not the primary controller's");
    }
  }

  void arbitrate(StreamSender controller, MasterArbitrationUpdate update) {
    boolean known = controllers.containsKey(controller);
    if (known && (update.getDeviceId() != deviceId || NewerFields.namesRole(update))) {
      throw new RequestException(
          Status.Code.FAILED_PRECONDITION, "a stream cannot change its device or role");
    }
    checkDevice(update.getDeviceId(), NewerFields.namesRole(update));
    if (update.getRole().hasConfig()) {
      throw RequestException.invalid("this switch knows no role configuration");
    }
    Optional<Uint128> id =
        update.hasElectionId() ? Optional.of(update.getElectionId()) : Optional.empty();
    if (id.isPresent()
        && controllers.entrySet().stream()
            .anyMatch(other -> !other.getKey().equals(controller) && other.getValue().equals(id))) {
      throw RequestException.invalid("another controller has that election id");
    }
    if (!known && controllers.size() == MAX_CONTROLLERS) {
      throw RequestException.full("the list of controllers", MAX_CONTROLLERS);
    }
    controllers.put(controller, id);
    if (id.isPresent() && (highest == null || ORDER.compare(id.get(), highest) >= 0)) {
      highest = id.get();
      primary = null;
      controllers.keySet().stream()
          .filter(other -> !other.equals(controller))
          .forEach(other -> sendStatus(other, Status.Code.ALREADY_EXISTS));
      // Both under the stream's lock. Otherwise the controller could send a packet before it is
      // primary, or receive one before it learns that it is.
      synchronized (controller) {
        primary = controller;
        sendStatus(controller, Status.Code.OK);
      }
    } else if (controller.equals(primary)) {
      clearPrimary();
    } else {
      sendStatus(controller, primary == null ? Status.Code.NOT_FOUND : Status.Code.ALREADY_EXISTS);
    }
  }

  /** No backup is promoted: one must ask again, with an election id at least as high. */
  void leave(StreamSender controller) {
    controllers.remove(controller);
    if (controller.equals(primary)) {
      clearPrimary();
    }
  }

  private void clearPrimary() {
    primary = null;
    controllers.keySet().forEach(controller -> sendStatus(controller, Status.Code.NOT_FOUND));
  }

  private void sendStatus(StreamSender controller, Status.Code code) {
    MasterArbitrationUpdate.Builder update =
        MasterArbitrationUpdate.newBuilder().setDeviceId(deviceId);
    update.getStatusBuilder().setCode(code.value());
    if (highest != null) {
      update.setElectionId(highest);
    }
    controller.offer(StreamMessageResponse.newBuilder().setArbitration(update).build());
  }
}
