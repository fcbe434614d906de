package dev.segue.refswitch.server;

import io.grpc.Status;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.PacketReplicationEngineEntry;
import p4.v1.P4RuntimeOuterClass.Replica;
import p4.v1.P4RuntimeOuterClass.Update;

/** Clone sessions and multicast groups. */
final class ReplicationStore {
  private static final int MAX_OF_EACH = 1 << 15;

  private record Stored(PacketReplicationEngineEntry written, List<Replica> replicas) {}

  // Concurrent, because the pipeline looks sessions up while they are written.
  private final Map<Integer, Stored> sessions = new ConcurrentHashMap<>();
  private final Map<Integer, Stored> groups = new HashMap<>();

  List<Replica> cloneSession(int id) {
    Stored session = sessions.get(id);
    return session == null ? List.of() : session.replicas();
  }

  void write(Update.Type type, PacketReplicationEngineEntry entry) {
    Map<Integer, Stored> store = store(entry);
    int id = id(entry);
    if (id == 0) {
      throw RequestException.invalid("the id of a " + kind(entry) + " cannot be 0");
    }
    RequestException.checkPresence(type, store.containsKey(id), kind(entry));
    if (type == Update.Type.DELETE) {
      store.remove(id);
      return;
    }
    if (entry.getCloneSessionEntry().getPacketLengthBytes() != 0) {
      throw new RequestException(Status.Code.UNIMPLEMENTED, "this switch cannot truncate a clone");
    }
    List<Replica> replicas =
        (entry.hasCloneSessionEntry()
                ? entry.getCloneSessionEntry().getReplicasList()
                : entry.getMulticastGroupEntry().getReplicasList())
            .stream()
                .map(
                    replica ->
                        Replica.newBuilder()
                            .setEgressPort(NewerFields.port(replica))
                            .setInstance(replica.getInstance())
                            .build())
                .toList();
    if (new HashSet<>(replicas).size() != replicas.size()) {
      throw RequestException.invalid("two replicas have the same port and instance");
    }
    if (type == Update.Type.INSERT && store.size() == MAX_OF_EACH) {
      throw RequestException.full("the " + kind(entry) + " table", MAX_OF_EACH);
    }
    store.put(id, new Stored(entry, replicas));
  }

  void read(PacketReplicationEngineEntry query, Consumer<Entity> out) {
    Map<Integer, Stored> store = store(query);
    int id = id(query);
    if (id != 0) {
      RequestException.checkPresence(Update.Type.MODIFY, store.containsKey(id), kind(query));
    }
    RequestException.select(new TreeMap<>(store), id, kind(query))
        .forEach(
            stored ->
                out.accept(
                    Entity.newBuilder().setPacketReplicationEngineEntry(stored.written()).build()));
  }

  private Map<Integer, Stored> store(PacketReplicationEngineEntry entry) {
    return switch (entry.getTypeCase()) {
      case CLONE_SESSION_ENTRY -> sessions;
      case MULTICAST_GROUP_ENTRY -> groups;
      case TYPE_NOT_SET ->
          throw RequestException.invalid(
              "the entry is neither a clone session nor a multicast group");
    };
  }

  private static int id(PacketReplicationEngineEntry entry) {
    return entry.hasCloneSessionEntry()
        ? entry.getCloneSessionEntry().getSessionId()
        : entry.getMulticastGroupEntry().getMulticastGroupId();
  }

  private static String kind(PacketReplicationEngineEntry entry) {
    return entry.hasCloneSessionEntry() ? "clone session" : "multicast group";
  }
}
