package dev.segue.refswitch.server;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import java.util.List;
import org.jspecify.annotations.Nullable;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.ReadRequest;
import p4.v1.P4RuntimeOuterClass.Replica;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.WriteRequest;

/**
 * Reads the fields that later versions of P4Runtime added, which the stubs keep as unknown ones.
 */
final class NewerFields {
  private NewerFields() {}

  static boolean namesRole(WriteRequest request) {
    return request.getRoleId() != 0 || !bytes(request, 6).isEmpty();
  }

  static boolean namesRole(SetForwardingPipelineConfigRequest request) {
    return request.getRoleId() != 0 || !bytes(request, 6).isEmpty();
  }

  static boolean namesRole(ReadRequest request) {
    return !bytes(request, 3).isEmpty();
  }

  static boolean namesRole(MasterArbitrationUpdate update) {
    return update.getRole().getId() != 0 || !bytes(update.getRole(), 3).isEmpty();
  }

  static boolean isConst(TableEntry entry) {
    return entry.getUnknownFields().getField(13).getVarintList().contains(1L);
  }

  /** A replica's port, in its old form or as the byte string that replaced it. */
  static int port(Replica replica) {
    ByteString port = bytes(replica, 3);
    return port.isEmpty()
        ? replica.getEgressPort()
        : ValueRules.number(ValueRules.canonical(port, 32, "a replica's port")).intValue();
  }

  /** A table's initial_default_action, whose wire format is that of an action. */
  static @Nullable Action initialDefaultAction(Table table) {
    ByteString call = bytes(table, 5);
    try {
      return call.isEmpty() ? null : Action.parseFrom(call);
    } catch (InvalidProtocolBufferException e) {
      throw RequestException.invalid(
          "the default action of " + table.getPreamble().getName() + " is malformed");
    }
  }

  private static ByteString bytes(Message message, int number) {
    List<ByteString> values = message.getUnknownFields().getField(number).getLengthDelimitedList();
    return values.isEmpty() ? ByteString.EMPTY : values.get(values.size() - 1);
  }
}
