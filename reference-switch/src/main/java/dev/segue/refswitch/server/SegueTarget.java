package dev.segue.refswitch.server;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.segue.p4src.CompiledProgram;
import dev.segue.refswitch.device.Device;
import dev.segue.refswitch.device.Pipeline;
import dev.segue.refswitch.device.Target;
import dev.segue.refswitch.pipeline.SeguePipeline;
import dev.segue.refswitch.pipeline.Trace;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import p4.config.v1.P4InfoOuterClass.P4Info;

/** Runs the Java pipeline for Segue's own P4Info. */
record SegueTarget(@Nullable Consumer<Trace> traces, boolean anyProgram) implements Target {
  private static final Logger log = LoggerFactory.getLogger(SegueTarget.class);
  private static final P4Info OWN = own();
  private static final Set<List<Object>> OWN_SHAPE = shape(OWN);

  @Override
  public P4Info accept(P4Info pushed) {
    if (shape(pushed).equals(OWN_SHAPE)) {
      return OWN;
    }
    if (!anyProgram) {
      throw new IllegalArgumentException(
          "it forwards with this release's v1model program only, and the P4Info is another's");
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

  /**
   * The ids and widths that a client encodes by. A client whose stubs are of another version drops
   * or reorders the rest of a P4Info.
   */
  private static Set<List<Object>> shape(P4Info info) {
    Stream.Builder<List<Object>> parts = Stream.builder();
    for (var table : info.getTablesList()) {
      int id = table.getPreamble().getId();
      parts.add(List.of(id, table.getPreamble().getName(), table.getSize()));
      table
          .getMatchFieldsList()
          .forEach(
              f ->
                  parts.add(
                      List.of(id, f.getId(), f.getName(), f.getBitwidth(), f.getMatchType())));
      table.getActionRefsList().forEach(ref -> parts.add(List.of(id, ref.getId())));
    }
    for (var action : info.getActionsList()) {
      int id = action.getPreamble().getId();
      action
          .getParamsList()
          .forEach(p -> parts.add(List.of(id, p.getId(), p.getName(), p.getBitwidth())));
    }
    for (var header : info.getControllerPacketMetadataList()) {
      int id = header.getPreamble().getId();
      header
          .getMetadataList()
          .forEach(m -> parts.add(List.of(id, m.getId(), m.getName(), m.getBitwidth())));
    }
    return parts.build().collect(Collectors.toSet());
  }

  private static P4Info own() {
    try {
      return P4Info.parseFrom(CompiledProgram.bmv2P4Info());
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("the compiled P4Info is damaged: rebuild Segue", e);
    }
  }
}
