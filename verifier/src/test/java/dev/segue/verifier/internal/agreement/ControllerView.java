package dev.segue.verifier.internal.agreement;

import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.Maps;
import dev.segue.controller.core.Controller;
import dev.segue.controller.core.Status;
import dev.segue.controller.policy.SessionStatus;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Service;
import dev.segue.packets.wire.BfdControl;
import dev.segue.simulator.testbed.End;
import dev.segue.verifier.internal.result.ListName;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** What a controller believes of each link, service instance, session and policy, by its name. */
record ControllerView(Map<String, Object> beliefs) {
  static ControllerView of(Network network, LiveState state, Collection<ListName> sessionsNotUp) {
    ImmutableSortedMap.Builder<String, Object> beliefs = ImmutableSortedMap.naturalOrder();
    network
        .links()
        .forEach(link -> beliefs.put("link " + link.name(), state.isUp(link) ? "up" : "down"));
    network.services().values().stream()
        .flatMap(Service::attachments)
        .forEach(
            each ->
                beliefs.put(
                    "service " + End.of(each) + " at " + each.node(), state.instance(each)));
    network.policies().keySet().forEach(name -> beliefs.put("policy " + name, state.choice(name)));
    sessionsNotUp.forEach(list -> beliefs.put("session " + list, "down"));
    return new ControllerView(beliefs.buildOrThrow());
  }

  static ControllerView of(Controller controller) {
    Status status = controller.status(SessionStatus.class);
    List<ListName> notUp =
        status.all(SessionStatus.class).stream()
            .filter(session -> session.state() != BfdControl.State.UP)
            .map(session -> new ListName(session.policy(), session.path(), session.list()))
            .toList();
    return of(status.network(), status.state(), notUp);
  }

  /** Without what it believes of these policies and their sessions. */
  ControllerView without(Collection<String> policies) {
    return new ControllerView(
        Maps.filterKeys(
            beliefs,
            name ->
                policies.stream()
                    .noneMatch(
                        policy ->
                            name.equals("policy " + policy)
                                || name.startsWith("session " + policy + "/"))));
  }
}
