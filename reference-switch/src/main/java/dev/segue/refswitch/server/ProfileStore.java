package dev.segue.refswitch.server;

import io.grpc.Status;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import p4.config.v1.P4InfoOuterClass.ActionProfile;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.ActionProfileAction;
import p4.v1.P4RuntimeOuterClass.ActionProfileActionSet;
import p4.v1.P4RuntimeOuterClass.ActionProfileGroup;
import p4.v1.P4RuntimeOuterClass.ActionProfileMember;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableAction;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** The members and groups of one action profile, and the table entries that use them. */
final class ProfileStore {
  private final ActionProfile info;
  private final String name;
  private final ActionRules rules;
  private final LockedPipeline forwarding;
  private final Map<Integer, ActionProfileMember> members = new LinkedHashMap<>();
  private final Map<Integer, ActionProfileGroup> groups = new LinkedHashMap<>();
  private final Set<StoredEntry> rowsByReference = new LinkedHashSet<>();
  private int oneShots;
  private long weightInUse;

  ProfileStore(ActionProfile info, ActionRules rules, LockedPipeline forwarding) {
    this.info = info;
    this.rules = rules;
    this.forwarding = forwarding;
    name = info.getPreamble().getName();
  }

  /** Checks the action of an entry that now has {@code previous}. */
  TableAction canonical(TableAction action, TableAction previous) {
    switch (action.getTypeCase()) {
      case ACTION_PROFILE_MEMBER_ID -> member(action.getActionProfileMemberId());
      case ACTION_PROFILE_GROUP_ID -> group(action.getActionProfileGroupId());
      case ACTION_PROFILE_ACTION_SET -> {
        requireSelector();
        if (!members.isEmpty() || !groups.isEmpty()) {
          throw RequestException.invalid(
              name + " has members or groups, so it cannot take one-shot action sets");
        }
        TableAction.Builder set = action.toBuilder();
        for (ActionProfileAction.Builder member :
            set.getActionProfileActionSetBuilder().getActionProfileActionsBuilderList()) {
          checkWeight(member.getWeight());
          member.setAction(rules.canonical(member.getAction(), false));
        }
        if (info.getMaxGroupSize() > 0 && weight(action) > info.getMaxGroupSize()) {
          throw RequestException.invalid(
              "the weights add up to more than " + info.getMaxGroupSize());
        }
        checkRoom(weight(action) - weight(previous));
        return set.build();
      }
      case ACTION, TYPE_NOT_SET ->
          throw RequestException.invalid(
              "a table with an action profile takes a member, a group or an action set");
    }
    return action;
  }

  /** Records that an entry's action changed. An empty action means that the entry is absent. */
  void track(StoredEntry row, TableAction before, TableAction after) {
    weightInUse += weight(after) - weight(before);
    oneShots +=
        (after.hasActionProfileActionSet() ? 1 : 0) - (before.hasActionProfileActionSet() ? 1 : 0);
    if (after.hasActionProfileMemberId() || after.hasActionProfileGroupId()) {
      rowsByReference.add(row);
    } else {
      rowsByReference.remove(row);
    }
  }

  TableEntry resolve(TableEntry entry) {
    TableAction action = entry.getAction();
    ActionProfileActionSet.Builder set = ActionProfileActionSet.newBuilder();
    if (action.hasActionProfileMemberId()) {
      set.addActionProfileActionsBuilder()
          .setAction(member(action.getActionProfileMemberId()).getAction())
          .setWeight(1);
    } else if (action.hasActionProfileGroupId()) {
      for (ActionProfileGroup.Member member :
          group(action.getActionProfileGroupId()).getMembersList()) {
        set.addActionProfileActionsBuilder()
            .setAction(member(member.getMemberId()).getAction())
            .setWeight(member.getWeight());
      }
    } else {
      return entry;
    }
    return entry.toBuilder()
        .setAction(TableAction.newBuilder().setActionProfileActionSet(set))
        .build();
  }

  void write(Update.Type type, ActionProfileMember member) {
    int id = checkId(member.getMemberId());
    if (type == Update.Type.DELETE) {
      RequestException.checkPresence(type, members.containsKey(id), "member");
      boolean grouped =
          groups.values().stream()
              .flatMap(group -> group.getMembersList().stream())
              .anyMatch(m -> m.getMemberId() == id);
      checkUnused(grouped || isReferenced(TableAction::getActionProfileMemberId, id));
      members.remove(id);
      return;
    }
    Action action = rules.canonical(member.getAction(), false);
    RequestException.checkPresence(type, members.containsKey(id), "member");
    if (type == Update.Type.INSERT && members.size() >= info.getSize()) {
      throw RequestException.full(name, info.getSize());
    }
    members.put(id, member.toBuilder().setAction(action).build());
    refreshAfter(type);
  }

  void write(Update.Type type, ActionProfileGroup group) {
    requireSelector();
    int id = checkId(group.getGroupId());
    RequestException.checkPresence(type, groups.containsKey(id), "group");
    ActionProfileGroup previous = groups.get(id);
    long before = previous == null ? 0 : weight(previous);
    if (type == Update.Type.DELETE) {
      checkUnused(isReferenced(TableAction::getActionProfileGroupId, id));
      groups.remove(id);
      weightInUse -= before;
      return;
    }
    checkMembers(group);
    if (previous != null && previous.getMaxSize() != group.getMaxSize()) {
      throw RequestException.invalid("a group's max_size cannot change");
    }
    checkRoom(weight(group) - before);
    if (previous == null && groups.size() >= info.getSize()) {
      throw RequestException.full(name, info.getSize());
    }
    groups.put(id, group);
    weightInUse += weight(group) - before;
    refreshAfter(type);
  }

  void readMembers(int id, Consumer<Entity> out) {
    (id == 0 ? members.values() : List.of(member(id)))
        .forEach(member -> out.accept(Entity.newBuilder().setActionProfileMember(member).build()));
  }

  void readGroups(int id, Consumer<Entity> out) {
    (id == 0 ? groups.values() : List.of(group(id)))
        .forEach(group -> out.accept(Entity.newBuilder().setActionProfileGroup(group).build()));
  }

  /** "Rules on Setting max_size". Like other servers, it reads 0 as the P4Info's own limit. */
  private void checkMembers(ActionProfileGroup group) {
    if (group.getMaxSize() < 0
        || (info.getMaxGroupSize() > 0 && group.getMaxSize() > info.getMaxGroupSize())) {
      throw RequestException.invalid(
          "max_size " + group.getMaxSize() + " is outside what " + name + " allows");
    }
    Set<Integer> seen = new HashSet<>();
    for (ActionProfileGroup.Member member : group.getMembersList()) {
      checkWeight(member.getWeight());
      if (!seen.add(member.getMemberId())) {
        throw RequestException.invalid(
            "the member " + member.getMemberId() + " is listed twice; give it a weight");
      }
      member(member.getMemberId());
    }
    int limit = group.getMaxSize() > 0 ? group.getMaxSize() : info.getMaxGroupSize();
    if (limit > 0 && weight(group) > limit) {
      throw RequestException.full("the group", limit);
    }
  }

  private void refreshAfter(Update.Type type) {
    if (type != Update.Type.MODIFY) {
      return;
    }
    for (StoredEntry row : rowsByReference) {
      TableEntry resolved = resolve(row.written);
      if (!resolved.equals(row.resolved)) {
        forwarding.run(
            () -> {
              row.resolved = resolved;
              forwarding.pipeline().put(row);
            });
      }
    }
  }

  private boolean isReferenced(ToIntFunction<TableAction> reference, int id) {
    return rowsByReference.stream()
        .anyMatch(row -> reference.applyAsInt(row.written.getAction()) == id);
  }

  private int checkId(int id) {
    if (oneShots > 0) {
      throw RequestException.invalid(
          name + " has one-shot action sets, so it cannot take members or groups");
    }
    if (id == 0) {
      throw RequestException.invalid("the id of a member or group cannot be 0");
    }
    return id;
  }

  private void checkRoom(long moreWeight) {
    if (weightInUse + moreWeight > info.getSize()) {
      throw RequestException.full(name, info.getSize());
    }
  }

  private void requireSelector() {
    if (!info.getWithSelector()) {
      throw RequestException.invalid(name + " has no selector, so it takes single members only");
    }
  }

  private ActionProfileMember member(int id) {
    return existing(members.get(id), "member", id);
  }

  private ActionProfileGroup group(int id) {
    return existing(groups.get(id), "group", id);
  }

  private <T> T existing(@Nullable T found, String kind, int id) {
    if (found == null) {
      throw RequestException.notFound(
          name + " has no " + kind + " " + Integer.toUnsignedString(id));
    }
    return found;
  }

  private static void checkUnused(boolean used) {
    if (used) {
      throw new RequestException(
          Status.Code.FAILED_PRECONDITION, "a group or table entry still refers to it");
    }
  }

  private static void checkWeight(int weight) {
    if (weight < 1) {
      throw RequestException.invalid("a weight must be at least 1");
    }
  }

  private static long weight(TableAction action) {
    return action.getActionProfileActionSet().getActionProfileActionsList().stream()
        .mapToLong(ActionProfileAction::getWeight)
        .sum();
  }

  private static long weight(ActionProfileGroup group) {
    return group.getMembersList().stream().mapToLong(ActionProfileGroup.Member::getWeight).sum();
  }
}
