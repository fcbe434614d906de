package dev.segue.refswitch.server;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.segue.mapping.bindings.internal.Builds;
import dev.segue.p4src.CompiledProgram;
import dev.segue.refswitch.device.Device;
import dev.segue.refswitch.device.Pipeline;
import dev.segue.refswitch.device.Target;
import dev.segue.refswitch.pipeline.SeguePipeline;
import dev.segue.refswitch.pipeline.Trace;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import p4.config.v1.P4InfoOuterClass.P4Info;

/** Runs the Java pipeline for Segue's own P4Info. */
record SegueTarget(@Nullable Consumer<Trace> traces, boolean anyProgram) implements Target {
  private static final Logger log = LoggerFactory.getLogger(SegueTarget.class);
  private static final P4Info OWN = own();

  @Override
  public P4Info accept(P4Info pushed) {
    if (Builds.isSameOrEarlier(pushed, OWN)) {
      return OWN;
    }
    if (!anyProgram) {
      throw new IllegalArgumentException(
          "it forwards with Segue's v1model program only, up to this release, and the P4Info is another's");
    }
    log.warn("The P4Info is not Segue's v1model one: entries are kept, and nothing is forwarded");
    return pushed;
  }

  @Override
  public Pipeline load(P4Info accepted, Device device) {
    return accepted.equals(OWN)
        ? new SeguePipeline(device, traces)
        : TABLES_ONLY.load(accepted, device);
  }

  private static P4Info own() {
    try {
      return P4Info.parseFrom(CompiledProgram.bmv2P4Info());
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("the compiled P4Info is damaged: rebuild Segue", e);
    }
  }
}
