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
  private static final int MOST_CONTROLLERS = 64;
  private static final Comparator<Uint128> ORDER =
      Comparator.comparing(Uint128::getHigh, Long::compareUnsigned)
          .thenComparing(Uint128::getLow, Long::compareUnsigned);

  private final long deviceId;
  private final Map<Outbound, Optional<Uint128>> controllers = new LinkedHashMap<>();
  private @Nullable Uint128 highest;

  // Packets read it without the lock under which everything else here runs.
  private volatile @Nullable Outbound primary;

  Arbiter(long deviceId) {
    this.deviceId = deviceId;
  }

  @Nullable Outbound primary() {
    return primary;
  }

  void checkDevice(long requested, boolean namesRole) {
    if (requested != deviceId) {
      throw Refusal.notFound(
          "this is device "
              + Long.toUnsignedString(deviceId)
              + ", not "
              + Long.toUnsignedString(requested));
    }
    if (namesRole) {
      throw Refusal.notFound("this switch has the default role only");
    }
  }

  void checkPrimary(boolean hasElectionId, Uint128 electionId) {
    if (primary == null
        || highest == null
        || !hasElectionId
        || ORDER.compare(electionId, highest) != 0) {
      throw Refusal.denied("that election id is not the primary controller's");
    }
  }

  void arbitrate(Outbound controller, MasterArbitrationUpdate update) {
    boolean known = controllers.containsKey(controller);
    if (known && (update.getDeviceId() != deviceId || NewerFields.namesRole(update))) {
      throw new Refusal(
          Status.Code.FAILED_PRECONDITION, "a stream cannot change its device or role");
    }
    checkDevice(update.getDeviceId(), NewerFields.namesRole(update));
    if (update.getRole().hasConfig()) {
      throw Refusal.invalid("this switch knows no role configuration");
    }
    Optional<Uint128> id =
        update.hasElectionId() ? Optional.of(update.getElectionId()) : Optional.empty();
    if (id.isPresent()
        && controllers.entrySet().stream()
            .anyMatch(other -> !other.getKey().equals(controller) && other.getValue().equals(id))) {
      throw Refusal.invalid("another controller has that election id");
    }
    if (!known && controllers.size() == MOST_CONTROLLERS) {
      throw Refusal.full("the list of controllers", MOST_CONTROLLERS);
    }
    controllers.put(controller, id);
    if (id.isPresent() && (highest == null || ORDER.compare(id.get(), highest) >= 0)) {
      highest = id.get();
      primary = null;
      controllers.keySet().stream()
          .filter(other -> !other.equals(controller))
          .forEach(other -> tell(other, Status.Code.ALREADY_EXISTS));
      // Told first, it could send a packet too early; made primary first, it could get one before
      // it is told.
      synchronized (controller) {
        primary = controller;
        tell(controller, Status.Code.OK);
      }
    } else if (controller.equals(primary)) {
      depose();
    } else {
      tell(controller, primary == null ? Status.Code.NOT_FOUND : Status.Code.ALREADY_EXISTS);
    }
  }

  /** No backup is promoted: one must ask again, with an election id at least as high. */
  void leave(Outbound controller) {
    controllers.remove(controller);
    if (controller.equals(primary)) {
      depose();
    }
  }

  private void depose() {
    primary = null;
    controllers.keySet().forEach(controller -> tell(controller, Status.Code.NOT_FOUND));
  }

  private void tell(Outbound controller, Status.Code code) {
    MasterArbitrationUpdate.Builder update =
        MasterArbitrationUpdate.newBuilder().setDeviceId(deviceId);
    update.getStatusBuilder().setCode(code.value());
    if (highest != null) {
      update.setElectionId(highest);
    }
    controller.offer(StreamMessageResponse.newBuilder().setArbitration(update).build());
  }
}
