package dev.segue.mapping.dialect;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.model.Target;
import dev.segue.p4rt.entries.Schema;
import dev.segue.packets.wire.Bytes;
import java.util.List;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * How one node's switch differs from what a plan assumes. Every pipeline gives a table or an action
 * the same name and id, so the differences are few: port numbers, tables that are absent, and
 * entries that belong to the switch and not to the network.
 */
public sealed interface Dialect permits Bmv2Dialect, TofinoDialect {
  static Dialect of(Target target) {
    return switch (target.pipeline()) {
      case BMV2 -> new Bmv2Dialect();
      case TOFINO -> new TofinoDialect(target);
    };
  }

  P4Info p4info();

  Schema schema();

  /** Entries that the switch needs whatever the network holds, in its own terms. */
  ImmutableList<Entity> fixtures();

  /** The read requests in the switch's own form, without those for what it lacks. */
  List<Entity> queries(List<Entity> queries);

  Entity toSwitch(Entity planned);

  /** The switch's number for a port of the file. 0 stands for no port on both sides. */
  int toSwitch(int port);

  /** What was read, in a plan's terms, without the fixtures. */
  List<Entity> fromSwitch(List<Entity> installed);

  /** The header that bmv2 would have given this punt. */
  PacketInHeader fromSwitch(PacketInHeader header, Bytes frame);

  /** All that the switch should hold for a plan, in its own terms. */
  default ImmutableList<Entity> installed(List<Entity> plan) {
    return ImmutableList.<Entity>builder()
        .addAll(fixtures())
        .addAll(plan.stream().map(this::toSwitch).iterator())
        .build();
  }
}
