package dev.segue.mapping.plan;

import com.google.common.base.Suppliers;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.bindings.IngressPortTable;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.NextHopsTable;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.ProxyReturnTable;
import dev.segue.mapping.bindings.ReflectorTable;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.mapping.bindings.ReversePathTable;
import dev.segue.mapping.bindings.RouteIpv4Table;
import dev.segue.mapping.bindings.RouteIpv6Table;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.bindings.ServiceStateTable;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import dev.segue.mapping.bindings.TopLabelTable;
import dev.segue.p4src.CompiledProgram;
import java.util.function.Supplier;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.Entity;

/** What a writer must know about the pipeline's tables. */
public final class Tables {
  private static final Supplier<P4Info> P4INFO = Suppliers.memoize(Tables::load);

  private Tables() {}

  /** The P4Info whose ids a plan uses. */
  public static P4Info p4info() {
    return P4INFO.get();
  }

  private static P4Info load() {
    try {
      return P4Info.parseFrom(CompiledProgram.bmv2P4Info());
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("the packaged P4Info is damaged", e);
    }
  }

  /**
   * Higher than the rank of any table that this one's entries depend on. Writing low ranks first
   * and deleting them last is make-before-break.
   */
  public static int rank(int tableId) {
    return switch (tableId) {
      case NextHopsTable.ID -> 1;
      case RouteIpv4Table.ID, RouteIpv6Table.ID, SegmentListTable.ID -> 2;
      case ActivePathTable.ID, ServiceStateTable.ID, ProxyReturnTable.ID, ReversePathTable.ID -> 3;
      case ProxyChoiceTable.ID, ReflectorTable.ID, IngressPortTable.ID -> 4;
      case MySidTable.ID, TopLabelTable.ID, SteerIpv4Table.ID, SteerIpv6Table.ID -> 5;
      default -> 0;
    };
  }

  /** Whether it is a relay mapping. Traffic creates those, so plans and diffs leave them out. */
  public static boolean isDynamic(Entity entity) {
    int table = entity.getTableEntry().getTableId();
    return table == RelaySourceTable.ID || table == RelayArgumentTable.ID;
  }
}
