package dev.segue.cli.internal.options;

import com.beust.jcommander.Parameter;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The {@code --switch} option, which replaces a node's switch with a software one, as in a lab. */
public final class SwitchOption {
  private static final int P4RUNTIME_PORT = 9559;

  @Parameter(
      names = "--switch",
      placeholder = "NODE=HOST:PORT",
      description =
          "Use the bmv2 or reference switch there (device 1, no TLS) in place of the node's own;"
              + " may be repeated")
  private List<String> given = new ArrayList<>();

  public boolean isGiven() {
    return !given.isEmpty();
  }

  /** As {@link #apply}, but a node that is not in the network is an error. */
  public Network checked(Network network) {
    for (String node : endpoints().keySet()) {
      if (!network.nodes().containsKey(node)) {
        throw CommandException.badInput("--switch: there is no node named '" + node + "'");
      }
    }
    return apply(network);
  }

  /** Ignores a node that is not in the network, since a reload may have removed it. */
  public Network apply(Network network) {
    Map<String, P4RuntimeEndpoint> endpoints = endpoints();
    return endpoints.isEmpty()
        ? network
        : network.withNodes(
            node ->
                endpoints.containsKey(node.name())
                    ? node.onBmv2(Optional.of(endpoints.get(node.name())))
                    : node);
  }

  private Map<String, P4RuntimeEndpoint> endpoints() {
    Map<String, P4RuntimeEndpoint> endpoints = new HashMap<>();
    for (String text : given) {
      int equals = text.lastIndexOf('=');
      if (equals < 0) {
        throw CommandException.badInput(
            "--switch takes NODE=HOST:PORT, such as A=127.0.0.1:9559, not '" + text + "'");
      }
      InetSocketAddress address =
          HostPortParser.parse("--switch", text.substring(equals + 1), P4RUNTIME_PORT);
      endpoints.put(
          text.substring(0, equals),
          new P4RuntimeEndpoint(address.getHostString(), address.getPort(), 1, Optional.empty()));
    }
    return endpoints;
  }
}
