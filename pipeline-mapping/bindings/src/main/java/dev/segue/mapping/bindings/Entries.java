package dev.segue.mapping.bindings;

import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.ActionProfileAction;
import p4.v1.P4RuntimeOuterClass.ActionProfileActionSet;
import p4.v1.P4RuntimeOuterClass.TableAction;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The parts of a table entry other than its match, for the generated table classes. */
final class Entries {
  private Entries() {}

  static TableAction direct(P4Action action) {
    return TableAction.newBuilder().setAction(action.toProto()).build();
  }

  static TableAction oneShot(List<? extends Weighted<?>> members) {
    if (members.isEmpty()) {
      throw new IllegalArgumentException("an action set needs at least one action");
    }
    ActionProfileActionSet.Builder set = ActionProfileActionSet.newBuilder();
    for (Weighted<?> member : members) {
      set.addActionProfileActions(
          ActionProfileAction.newBuilder()
              .setAction(member.action().toProto())
              .setWeight(member.weight()));
    }
    return TableAction.newBuilder().setActionProfileActionSet(set).build();
  }

  static int priority(int priority) {
    if (priority < 1) {
      throw new IllegalArgumentException("a priority must be at least 1, not " + priority);
    }
    return priority;
  }

  static long nanos(Duration idle) {
    if (idle.isNegative()) {
      throw new IllegalArgumentException("an idle time-out cannot be negative: " + idle);
    }
    return idle.toNanos();
  }

  static void requireTable(TableEntry entry, int id, String name) {
    if (entry.getTableId() != id) {
      throw new IllegalArgumentException(
          "not an entry of " + name + ": table id " + entry.getTableId());
    }
  }

  static <A extends P4Action> A action(TableEntry entry, Function<Action, A> decoder) {
    if (entry.getAction().hasAction()) {
      return decoder.apply(entry.getAction().getAction());
    }
    List<Weighted<A>> members = actions(entry, decoder);
    if (members.size() != 1) {
      throw new IllegalArgumentException("the entry has " + members.size() + " actions, not one");
    }
    return members.get(0).action();
  }

  static <A extends P4Action> List<Weighted<A>> actions(
      TableEntry entry, Function<Action, A> decoder) {
    if (entry.getAction().hasAction()) {
      return List.of(new Weighted<>(decoder.apply(entry.getAction().getAction()), 1));
    }
    return entry.getAction().getActionProfileActionSet().getActionProfileActionsList().stream()
        .map(member -> new Weighted<>(decoder.apply(member.getAction()), member.getWeight()))
        .toList();
  }
}
