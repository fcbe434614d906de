package dev.segue.mapping.dialect;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.entries.Schema;
import dev.segue.packets.wire.Bytes;
import java.util.List;
import java.util.function.Supplier;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.Entity;

/** Plans are written for bmv2, so nothing differs. */
final class Bmv2Dialect implements Dialect {
  private static final Supplier<Schema> SCHEMA =
      Suppliers.memoize(() -> Schema.of(Tables.p4info()));

  @Override
  public Schema schema() {
    return SCHEMA.get();
  }

  @Override
  public P4Info p4info() {
    return Tables.p4info();
  }

  @Override
  public ImmutableList<Entity> fixtures() {
    return ImmutableList.of();
  }

  @Override
  public List<Entity> queries(List<Entity> queries) {
    return queries;
  }

  @Override
  public Entity toSwitch(Entity planned) {
    return planned;
  }

  @Override
  public int toSwitch(int port) {
    return port;
  }

  @Override
  public List<Entity> fromSwitch(List<Entity> installed) {
    return installed;
  }

  @Override
  public ImmutableList<Entity> installed(List<Entity> plan) {
    return ImmutableList.copyOf(plan);
  }

  @Override
  public PacketInHeader fromSwitch(PacketInHeader header, Bytes frame) {
    return header;
  }
}
