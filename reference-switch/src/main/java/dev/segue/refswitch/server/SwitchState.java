package dev.segue.refswitch.server;

import com.google.common.collect.Lists;
import dev.segue.refswitch.device.FrameSink;
import dev.segue.refswitch.device.Target;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigResponse;
import p4.v1.P4RuntimeOuterClass.IdleTimeoutNotification;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.ReadRequest;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.WriteRequest;

/**
 * Implements the P4Runtime calls. They are synchronized, so a batch runs as a whole. Packet
 * processing never takes this lock.
 */
final class SwitchState {
  private static final int ENTRIES_PER_NOTIFICATION = 1000;

  private record PushedConfig(ForwardingPipelineConfig config, LoadedProgram program) {}

  private final Target target;
  private final LongSupplier clock;
  private final FrameSink output;
  private final Arbiter arbiter;
  private final ActivityCounters counters;
  private @Nullable PushedConfig saved;
  private volatile @Nullable PushedConfig running;

  SwitchState(
      long deviceId,
      Target target,
      LongSupplier clock,
      FrameSink output,
      ActivityCounters counters) {
    this.counters = counters;
    this.target = target;
    this.clock = clock;
    this.output = output;
    arbiter = new Arbiter(deviceId);
  }

  synchronized void arbitrate(StreamSender controller, MasterArbitrationUpdate update) {
    arbiter.arbitrate(controller, update);
  }

  synchronized void leave(StreamSender controller) {
    arbiter.leave(controller);
  }

  synchronized @Nullable StatusRuntimeException write(WriteRequest request) {
    arbiter.checkDevice(request.getDeviceId(), NewerFields.namesRole(request));
    arbiter.checkPrimary(request.hasElectionId(), request.getElectionId());
    LoadedProgram program = program(saved != null ? saved : running);
    if (request.getAtomicity() != WriteRequest.Atomicity.CONTINUE_ON_ERROR) {
      throw new RequestException(
          Status.Code.UNIMPLEMENTED, "this switch supports CONTINUE_ON_ERROR only");
    }
    StatusRuntimeException failure = BatchRunner.run(request.getUpdatesList(), program::write);
    counters.updates.addAndGet(request.getUpdatesCount());
    return failure;
  }

  synchronized @Nullable StatusRuntimeException read(ReadRequest request, Consumer<Entity> out) {
    arbiter.checkDevice(request.getDeviceId(), NewerFields.namesRole(request));
    LoadedProgram program = program(saved != null ? saved : running);
    return BatchRunner.run(request.getEntitiesList(), query -> program.read(query, out));
  }

  synchronized void setConfig(SetForwardingPipelineConfigRequest request) {
    arbiter.checkDevice(request.getDeviceId(), NewerFields.namesRole(request));
    arbiter.checkPrimary(request.hasElectionId(), request.getElectionId());
    switch (request.getAction()) {
      case VERIFY -> load(request.getConfig());
      case VERIFY_AND_SAVE -> saved = load(request.getConfig());
      case VERIFY_AND_COMMIT -> commit(load(request.getConfig()));
      case COMMIT -> {
        if (request.hasConfig()) {
          throw RequestException.invalid("COMMIT takes no configuration");
        }
        if (saved == null) {
          throw RequestException.notFound("no configuration has been saved");
        }
        commit(saved);
      }
      case RECONCILE_AND_COMMIT -> {
        PushedConfig next = load(request.getConfig());
        PushedConfig now = running;
        if (now != null && !now.program().hasSameTables(next.program())) {
          throw RequestException.invalid("entries can be kept only when the P4Info stays the same");
        }
        commit(now == null ? next : new PushedConfig(next.config(), now.program()));
      }
      case UNSPECIFIED, UNRECOGNIZED ->
          throw RequestException.invalid("the request names no action");
    }
  }

  GetForwardingPipelineConfigResponse getConfig(GetForwardingPipelineConfigRequest request) {
    arbiter.checkDevice(request.getDeviceId(), false);
    PushedConfig now = running;
    if (now == null) {
      return GetForwardingPipelineConfigResponse.getDefaultInstance();
    }
    ForwardingPipelineConfig.Builder config = now.config().toBuilder();
    switch (request.getResponseType()) {
      case ALL -> {}
      case COOKIE_ONLY -> config.clearP4Info().clearP4DeviceConfig();
      case P4INFO_AND_COOKIE -> config.clearP4DeviceConfig();
      case DEVICE_CONFIG_AND_COOKIE -> config.clearP4Info();
      case UNRECOGNIZED -> throw RequestException.invalid("unknown response type");
    }
    return GetForwardingPipelineConfigResponse.newBuilder().setConfig(config).build();
  }

  void packetOut(StreamSender controller, PacketOut packet) {
    try {
      if (!controller.equals(arbiter.primary())) {
        throw RequestException.denied("only the primary controller may send packets");
      }
      program(running).packetOut(packet);
    } finally {
      counters.packetOuts.incrementAndGet();
    }
  }

  void receive(int port, byte[] frame, int offset, int length) {
    PushedConfig now = running;
    if (now != null) {
      now.program().forwarding.receive(port, frame, offset, length);
    }
  }

  synchronized void notifyIdleEntries() {
    PushedConfig now = running;
    StreamSender primary = arbiter.primary();
    if (now == null || primary == null) {
      return;
    }
    for (List<TableEntry> entries :
        Lists.partition(now.program().expire(), ENTRIES_PER_NOTIFICATION)) {
      IdleTimeoutNotification.Builder notification =
          IdleTimeoutNotification.newBuilder()
              .addAllTableEntry(entries)
              .setTimestamp(TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis()));
      primary.offer(
          StreamMessageResponse.newBuilder().setIdleTimeoutNotification(notification).build());
    }
  }

  private PushedConfig load(ForwardingPipelineConfig config) {
    if (!config.hasP4Info()) {
      throw RequestException.invalid("the configuration has no P4Info");
    }
    return new PushedConfig(
        config, LoadedProgram.load(target, config.getP4Info(), clock, output, this::punt));
  }

  private void commit(PushedConfig next) {
    running = next;
    saved = null;
  }

  private void punt(PacketIn packet) {
    StreamSender primary = arbiter.primary();
    boolean queued =
        primary != null
            && primary.offer(StreamMessageResponse.newBuilder().setPacket(packet).build());
    (queued ? counters.packetIns : counters.packetInsDropped).incrementAndGet();
  }

  private static LoadedProgram program(@Nullable PushedConfig pushed) {
    if (pushed == null) {
      throw new RequestException(Status.Code.FAILED_PRECONDITION, "no pipeline has been pushed");
    }
    return pushed.program();
  }
}
