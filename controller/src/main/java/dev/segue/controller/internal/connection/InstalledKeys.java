package dev.segue.controller.internal.connection;

import com.google.common.collect.Iterables;
import com.google.protobuf.ByteString;
import dev.segue.p4rt.entries.Schema;
import dev.segue.p4rt.session.WriteResult;
import io.grpc.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * The keys in a switch's tables, as its primary knows them from one whole read and its writes
 * since. Any thread may use it. A key is a serialized {@code TableEntry} with a match and a
 * priority, to save memory.
 */
final class InstalledKeys {
  private final Schema schema;
  private final Map<Integer, Set<ByteString>> byTable = new ConcurrentHashMap<>();

  InstalledKeys(Schema schema, List<Entity> found) {
    this.schema = schema;
    found.forEach(entity -> note(entity, true));
  }

  /** A live view. Iterating gives each key that stays in the table meanwhile. */
  Set<ByteString> of(int table) {
    return byTable.computeIfAbsent(table, unused -> ConcurrentHashMap.newKeySet());
  }

  void written(List<List<Update>> stages, WriteResult result) {
    Map<Update, Status.Code> refused = new HashMap<>();
    result.failures().forEach(failure -> refused.put(failure.update(), failure.code()));
    int sent = stages.stream().mapToInt(List::size).sum() - result.skipped().size();
    for (Update update : Iterables.limit(Iterables.concat(stages), sent)) {
      Status.Code code =
          result.ok() ? Status.Code.OK : refused.getOrDefault(update, Status.Code.OK);
      if (update.getType() == Update.Type.INSERT
          && (code == Status.Code.OK || code == Status.Code.ALREADY_EXISTS)) {
        note(update.getEntity(), true);
      } else if (update.getType() == Update.Type.DELETE
          && (code == Status.Code.OK || code == Status.Code.NOT_FOUND)) {
        note(update.getEntity(), false);
      }
    }
  }

  private void note(Entity entity, boolean installed) {
    if (entity.hasTableEntry() && !entity.getTableEntry().getIsDefaultAction()) {
      ByteString key =
          schema.key(entity).getTableEntry().toBuilder().clearTableId().build().toByteString();
      Set<ByteString> keys = of(entity.getTableEntry().getTableId());
      if (installed) {
        keys.add(key);
      } else {
        keys.remove(key);
      }
    }
  }
}
