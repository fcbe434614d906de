package dev.segue.controller.internal.connection;

import com.google.common.collect.ImmutableMap;
import dev.segue.controller.core.RefusedException;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.mapping.dialect.Dialect;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.session.ClientTls;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4src.CompiledProgram;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import p4.v1.P4RuntimeOuterClass.Entity;

/** Where a node's switch is and what it must run. A switch is reconnected when this changes. */
public record SwitchSpec(P4RuntimeEndpoint endpoint, Target target, PipelineConfig pipeline) {
  private static final PipelineConfig BMV2 =
      PipelineConfig.of(Tables.p4info(), CompiledProgram.bmv2Json());

  /**
   * Checks all that can be known without a switch: addresses, TLS files, programs and capacity.
   *
   * @throws RefusedException with every problem found
   */
  public static ImmutableMap<String, SwitchSpec> of(
      Planner planner, Map<String, P4RuntimeEndpoint> endpoints) {
    ImmutableMap.Builder<String, SwitchSpec> specs = ImmutableMap.builder();
    List<RefusedException.Problem> problems = new ArrayList<>();
    for (Node node : planner.network().nodes().values()) {
      Consumer<String> refuse =
          message -> problems.add(new RefusedException.Problem(node.name(), message));
      P4RuntimeEndpoint endpoint =
          endpoints.getOrDefault(node.name(), node.p4runtime().orElse(null));
      if (endpoint == null) {
        refuse.accept(
            "node " + node.name() + " has no switch: add p4runtime: {address: \"HOST:PORT\"}");
        continue;
      }
      try {
        SwitchSpec spec = new SwitchSpec(endpoint, node.target(), pipeline(node.target()));
        if (endpoint.tls().isPresent()) {
          // A client with no election id loads the files, and connects only for a read.
          spec.client().connect().close();
        }
        planner.problems(node.name(), spec.pipeline.p4info()).forEach(refuse);
        specs.put(node.name(), spec);
      } catch (IOException e) {
        refuse.accept("cannot read the device configuration of " + node.name() + ": " + e);
      } catch (IllegalArgumentException e) {
        refuse.accept("cannot use the switch of " + node.name() + ": " + e.getMessage());
      }
    }
    if (!problems.isEmpty()) {
      throw new RefusedException(problems);
    }
    return specs.buildOrThrow();
  }

  public P4RuntimeClient.Builder client() {
    return P4RuntimeClient.builder(endpoint.address(), endpoint.deviceId())
        .tls(endpoint.tls().map(SwitchSpec::tls).orElse(null));
  }

  /**
   * Reads all that a plan can hold, for a client that is not the primary. It goes table by table
   * and leaves the relay's out, since the primary's writes wait meanwhile.
   */
  public CompletableFuture<List<Entity>> readPlanned(P4RuntimeClient client, List<Entity> plan) {
    Dialect dialect = dialect();
    return new ChunkedReader(dialect, client::read)
        .read(
            dialect.queries(DesiredState.SCHEMA.queriesFor(plan)).stream()
                .flatMap(query -> ReadChunks.tableByTable(dialect.p4info(), query))
                .filter(query -> !Tables.isDynamic(query))
                .toList());
  }

  private static ClientTls tls(P4RuntimeEndpoint.Tls tls) {
    return new ClientTls(
        tls.ca().orElse(null),
        tls.certificate().orElse(null),
        tls.key().orElse(null),
        tls.serverName().orElse(null));
  }

  public Dialect dialect() {
    return Dialect.of(target);
  }

  private static PipelineConfig pipeline(Target target) throws IOException {
    if (target.deviceConfig().isPresent()) {
      byte[] config = Files.readAllBytes(target.deviceConfig().get());
      return PipelineConfig.of(Dialect.of(target).p4info(), config);
    }
    if (target.pipeline() != Target.Pipeline.BMV2) {
      throw new IllegalArgumentException(
          "only bmv2's program is packaged; add device-config: FILE to its target");
    }
    return BMV2;
  }
}
