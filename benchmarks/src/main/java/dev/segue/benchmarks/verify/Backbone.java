package dev.segue.benchmarks.verify;

import static dev.segue.benchmarks.harness.internal.NetworkText.format;

import com.google.common.graph.EndpointPair;
import dev.segue.benchmarks.harness.internal.NetworkText;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;

/**
 * A carrier's sparse backbone, with a host on every node. Its cities lie at random on a long strip.
 * The shortest tree joins them, and each further link saves the most hops for its length, which
 * makes long rings. A link's metric is its length.
 */
final class Backbone {
  private static final long SEED = 1;
  private static final double WIDTH = 2_000_000;
  private static final double HEIGHT = 1_000_000;
  private static final int HOST_PORT = 500;

  private final List<Point2D> cities = new ArrayList<>();
  private final List<EndpointPair<Integer>> links = new ArrayList<>();
  private final double[][] hops;

  Backbone(int nodes, int linkCount) {
    Random random = new Random(SEED);
    hops = new double[nodes][nodes];
    for (int n = 0; n < nodes; n++) {
      cities.add(new Point2D.Double(random.nextDouble(WIDTH), random.nextDouble(HEIGHT)));
      Arrays.fill(hops[n], Double.POSITIVE_INFINITY);
      hops[n][n] = 0;
    }
    while (links.size() < nodes - 1) {
      linkBest((a, b) -> Double.isInfinite(hops[a][b]) ? 1 / length(a, b) : 0);
    }
    while (links.size() < linkCount) {
      linkBest((a, b) -> (hops[a][b] - 1) / length(a, b));
    }
  }

  int nodes() {
    return cities.size();
  }

  /** The healthy network, each link and each node. */
  int scenarios() {
    return 1 + links.size() + nodes();
  }

  /** Every ordered pair of hosts. */
  int flows() {
    return nodes() * (nodes() - 1);
  }

  /** One end of the last link. It closes a ring, so that no flow is cut off when it fails. */
  String redundantPort() {
    return port(links.size() - 1, links.get(links.size() - 1).source());
  }

  /**
   * The network file.
   *
   * @param policies how many to add, each with S-BFD, a primary and a backup
   */
  String yaml(int policies) {
    // Slow enough for one machine to simulate every link's probes. Verify waits for none of them.
    StringBuilder file = new StringBuilder("version: 1\nliveness: {interval: 2s, multiplier: 3}\n");
    file.append(NetworkText.nodes(nodes()));
    file.append("links:\n");
    for (int i = 0; i < links.size(); i++) {
      int a = links.get(i).source();
      int b = links.get(i).target();
      file.append(
          format(
              "  - {ends: [\"%s\", \"%s\"], metric: %d}\n",
              port(i, a), port(i, b), 1 + Math.round(length(a, b))));
    }
    file.append("hosts:\n");
    for (int n = 0; n < nodes(); n++) {
      file.append(
          format("  h%1$d: {port: \"n%1$d:%2$d\", addresses: [10.0.%1$d.2/24]}\n", n, HOST_PORT));
    }
    return policies == 0 ? file.toString() : file + policies(policies);
  }

  /** Each steers another node's subnet, by a waypoint that may lie anywhere. */
  private String policies(int count) {
    StringBuilder file = new StringBuilder("policies:\n");
    Random random = new Random(SEED);
    Set<List<Integer>> pairs = new HashSet<>();
    while (pairs.size() < count) {
      int[] picks = random.ints(0, nodes()).distinct().limit(4).toArray();
      if (pairs.add(List.of(picks[0], picks[1]))) {
        file.append(
            format(
                """
                  p%1$d:
                    headend: n%2$d
                    endpoint: n%3$d
                    color: 1
                    steer: [10.0.%3$d.0/24]
                    bfd: {type: s-bfd}
                    candidate-paths:
                      - {preference: 200, segment-lists: [{segments: [e%4$d, d%3$d]}]}
                      - {preference: 100, segment-lists: [{segments: [e%5$d, d%3$d]}]}
                """,
                pairs.size(), picks[0], picks[1], picks[2], picks[3]));
      }
    }
    return file.toString();
  }

  /** A node numbers its ports in the order of its links. */
  private String port(int link, int node) {
    long earlier =
        links.subList(0, link).stream()
            .filter(each -> each.source() == node || each.target() == node)
            .count();
    return "n" + node + ":" + (earlier + 1);
  }

  private void linkBest(ToDoubleBiFunction<Integer, Integer> worth) {
    int a = 0;
    int b = 0;
    double best = 0;
    for (int i = 0; i < nodes(); i++) {
      for (int j = 0; j < i; j++) {
        double value = worth.applyAsDouble(i, j);
        if (value > best) {
          best = value;
          a = i;
          b = j;
        }
      }
    }
    links.add(EndpointPair.ordered(a, b));
    for (int i = 0; i < nodes(); i++) {
      for (int j = 0; j < nodes(); j++) {
        double over = 1 + Math.min(hops[i][a] + hops[b][j], hops[i][b] + hops[a][j]);
        hops[i][j] = Math.min(hops[i][j], over);
      }
    }
  }

  private double length(int a, int b) {
    return cities.get(a).distance(cities.get(b));
  }
}
