package dev.segue.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.ObjectArrays;
import dev.segue.controller.core.Change;
import dev.segue.controller.core.Controller;
import dev.segue.controller.core.Reloader;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.controller.feature.Event;
import dev.segue.controller.status.StatusServer;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.WriteResult;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import p4.v1.P4RuntimeOuterClass.Update;

/** A site's controller, in this process. */
final class LocalController implements AutoCloseable {
  final Controller controller;

  private final Site site;
  private final List<Event> events = new CopyOnWriteArrayList<>();
  private StatusServer server;

  LocalController(Site site, Duration auditInterval) throws InvalidFileException {
    this(site, Controller.builder(site.network()).auditInterval(auditInterval));
  }

  LocalController(Site site, Controller.Builder builder) {
    this.site = site;
    controller =
        builder.linksKeepUp(site.testbed::keepsUp).log(false).listener(events::add).start();
    site.own(this);
  }

  /** Waits until every session is Up, and then clears the recorded events. */
  LocalController converge() {
    Site.await("convergence", () -> controller.awaitConverged(Duration.ofMillis(100)));
    controller.barrier().join();
    forget();
    return this;
  }

  /** Clears the recorded events. */
  void forget() {
    events.clear();
  }

  Change reload(boolean dryRun) throws InvalidFileException {
    return new Reloader(controller, site.file).reload(dryRun);
  }

  /** Its status API, which starts at the first call. */
  StatusServer server() throws IOException {
    if (server == null) {
      server = site.own(ServedSimulation.bind(null));
      server.serve(controller, this::reload, null);
    }
    return server;
  }

  Run segue(Object... words) throws IOException {
    return Run.segue(ObjectArrays.concat(words, "--controller=" + server().uri().getAuthority()));
  }

  ServedSimulation.Response get(String path) throws IOException {
    return ServedSimulation.http(server(), "GET " + path, "");
  }

  JsonNode json(String path) throws IOException {
    return new ObjectMapper().readTree(get(path).body());
  }

  List<String> log(Event.Kind... kinds) {
    return events.stream()
        .filter(event -> List.of(kinds).contains(event.kind()))
        .map(Event::describe)
        .toList();
  }

  /** The recorded events about BFD sessions, policies and links. */
  List<String> alarms() {
    return log(Event.Kind.BFD, Event.Kind.POLICY, Event.Kind.LINK);
  }

  void awaitEvent(String start) {
    Site.await(start, () -> events.stream().anyMatch(event -> event.describe().startsWith(start)));
  }

  SwitchStatus status(String node) {
    return controller.status(SwitchStatus.class).all(SwitchStatus.class).stream()
        .filter(each -> each.node().equals(node))
        .findFirst()
        .orElseThrow();
  }

  long updatesWritten() {
    return controller.status(SwitchStatus.class).all(SwitchStatus.class).stream()
        .mapToLong(each -> each.counts().updatesWritten())
        .sum();
  }

  /**
   * Writes with the controller's election id, so that the controller stays primary and is not told.
   */
  WriteResult tamper(String node, Update... updates) {
    try (P4RuntimeClient client = Site.connect(site.client(node), status(node).electionId())) {
      return client.write(List.of(updates)).join();
    }
  }

  @Override
  public void close() {
    controller.close();
  }
}
