package dev.segue.verifier.internal.checks;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.verifier.internal.Verified;
import dev.segue.verifier.internal.faults.FaultClass;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.faults.FaultSets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random graphs with many ties, against Floyd and Warshall's distances. */
class ShortestPathsPropertyTest {
  private static final int FAR = 1_000_000;

  private record Edge(int a, int b, int port, int metric) {
    String name() {
      return "N%d:%d-N%d:%d".formatted(a, port, b, port);
    }
  }

  private static int[][] distances(int nodes, List<Edge> edges) {
    int[][] distance = new int[nodes][nodes];
    for (int i = 0; i < nodes; i++) {
      Arrays.fill(distance[i], FAR);
      distance[i][i] = 0;
    }
    for (Edge edge : edges) {
      distance[edge.a][edge.b] = Math.min(distance[edge.a][edge.b], edge.metric);
      distance[edge.b][edge.a] = distance[edge.a][edge.b];
    }
    for (int via = 0; via < nodes; via++) {
      for (int[] from : distance) {
        for (int to = 0; to < nodes; to++) {
          from[to] = Math.min(from[to], from[via] + distance[via][to]);
        }
      }
    }
    return distance;
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void frozenEntriesLoseExactlyTheFlowsWithSomeShortestPathOverTheLink(long seed) {
    Random random = new Random(seed);
    int nodes = 12;
    List<Edge> edges = new ArrayList<>();
    while (edges.size() < 22) {
      int a = random.nextInt(nodes);
      edges.add(
          new Edge(
              a, (a + 1 + random.nextInt(3)) % nodes, edges.size() + 1, 1 + random.nextInt(2)));
    }
    StringBuilder yaml = new StringBuilder("version: 1\nnodes:\n");
    IntStream.range(0, nodes)
        .forEach(i -> yaml.append("  N%d: {address: '2001:db8:ff::1%d'}\n".formatted(i, i)));
    yaml.append("hosts:\n");
    IntStream.range(0, nodes)
        .forEach(
            i ->
                yaml.append(
                    "  H%d: {port: 'N%d:99', addresses: [10.0.%d.2/24]}\n".formatted(i, i, i)));
    yaml.append("links:\n");
    edges.forEach(
        edge ->
            yaml.append(
                "  - {ends: ['%s'], metric: %d}\n"
                    .formatted(edge.name().replace("-", "', '"), edge.metric)));
    int[][] healthy = distances(nodes, edges);
    List<String> lost = new ArrayList<>();
    long cutOff =
        Arrays.stream(healthy).flatMapToInt(Arrays::stream).filter(each -> each == FAR).count();
    for (Edge edge : edges) {
      int[][] left = distances(nodes, edges.stream().filter(other -> !other.equals(edge)).toList());
      for (int from = 0; from < nodes; from++) {
        for (int to = 0; to < nodes; to++) {
          int over =
              edge.metric
                  + Math.min(
                      healthy[from][edge.a] + healthy[edge.b][to],
                      healthy[from][edge.b] + healthy[edge.a][to]);
          if (left[from][to] == FAR) {
            cutOff++;
          } else if (over == healthy[from][to]) {
            lost.add(
                "[%s] H%d>H%d dropped at %s (link-down)"
                    .formatted(edge.name(), from, to, edge.name()));
          }
        }
      }
    }
    Function<FaultSets, List<FaultSet>> links = sets -> sets.each(Set.of(FaultClass.LINKS), 1);

    Verified frozen = Verified.of(yaml.toString(), Verifier.Options.of(true), links);
    Verified controlled = Verified.of(yaml.toString(), Verifier.Options.of(false), links);

    assertThat(frozen.findings()).containsExactlyElementsIn(lost);
    assertThat(controlled.findings()).isEmpty();
    assertThat(frozen.report().cutOff()).isEqualTo(cutOff);
    assertThat(controlled.report().cutOff()).isEqualTo(cutOff);
    assertThat(controlled.results().stream().mapToInt(each -> each.counts().detoured()).sum())
        .isEqualTo(lost.size());
  }
}
