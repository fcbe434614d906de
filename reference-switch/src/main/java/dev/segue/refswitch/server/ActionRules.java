package dev.segue.refswitch.server;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import p4.config.v1.P4InfoOuterClass;
import p4.config.v1.P4InfoOuterClass.ActionRef;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Action;

/** Checks actions against one table ("Action Specification"), and makes them canonical. */
final class ActionRules {
  private final Table table;
  private final Map<Integer, ActionRef.Scope> scopes = new HashMap<>();
  private final Map<Integer, P4InfoOuterClass.Action> actions;

  ActionRules(Table table, Map<Integer, P4InfoOuterClass.Action> actions) {
    this.table = table;
    this.actions = actions;
    for (ActionRef ref : table.getActionRefsList()) {
      RequestException.lookUp(actions, ref.getId(), "action");
      scopes.put(ref.getId(), ref.getScope());
    }
  }

  Action canonical(Action action, boolean asDefault) {
    ActionRef.Scope scope = scopes.get(action.getActionId());
    if (scope == null) {
      throw RequestException.invalid(
          table.getPreamble().getName() + " has no action with id " + action.getActionId());
    }
    P4InfoOuterClass.Action info = RequestException.lookUp(actions, action.getActionId(), "action");
    String name = info.getPreamble().getName();
    if (scope == (asDefault ? ActionRef.Scope.TABLE_ONLY : ActionRef.Scope.DEFAULT_ONLY)) {
      throw RequestException.denied(
          name + (asDefault ? " cannot be the default action" : " can only be the default action"));
    }
    Action.Builder result = Action.newBuilder().setActionId(action.getActionId());
    for (P4InfoOuterClass.Action.Param declared : info.getParamsList()) {
      Action.Param param =
          ValueRules.find(
              action.getParamsList(),
              Action.Param::getParamId,
              declared.getId(),
              declared.getName());
      if (param == null || param.getValue().isEmpty()) {
        throw RequestException.invalid(name + " needs the parameter " + declared.getName());
      }
      result.addParams(
          Action.Param.newBuilder()
              .setParamId(declared.getId())
              .setValue(
                  ValueRules.canonical(
                      param.getValue(), declared.getBitwidth(), declared.getName())));
    }
    if (action.getParamsCount() != info.getParamsCount()) {
      throw RequestException.invalid(
          name + " takes " + info.getParamsCount() + " parameters, not " + action.getParamsCount());
    }
    return result.build();
  }

  /** The default action that the program sets, as far as its P4Info tells. */
  @Nullable Action initialDefault() {
    Action initial = NewerFields.initialDefaultAction(table);
    if (initial != null) {
      return canonical(initial, true);
    }
    for (ActionRef ref : table.getActionRefsList()) {
      P4InfoOuterClass.Action action = RequestException.lookUp(actions, ref.getId(), "action");
      boolean isDefault =
          table.getConstDefaultActionId() == 0
              ? action.getPreamble().getName().equals("NoAction")
              : ref.getId() == table.getConstDefaultActionId();
      if (isDefault && action.getParamsCount() == 0) {
        return Action.newBuilder().setActionId(ref.getId()).build();
      }
    }
    return null;
  }
}
