package dev.segue.benchmarks.scale;

import static dev.segue.benchmarks.harness.internal.NetworkText.format;

import dev.segue.benchmarks.harness.internal.NetworkText;
import java.util.Random;

/** The file of a large network: a grid whose edges wrap, with a host on every node. */
record Torus(int width, int height, int policies) {
  int nodes() {
    return width * height;
  }

  String yaml() {
    StringBuilder file = new StringBuilder("version: 1\n");
    file.append(NetworkText.nodes(nodes()));
    file.append("links:\n");
    for (int n = 0; n < nodes(); n++) {
      file.append(format("  - ends: [\"n%d:1\", \"n%d:2\"]\n", n, n - n % width + (n + 1) % width));
      file.append(format("  - ends: [\"n%d:3\", \"n%d:4\"]\n", n, (n + width) % nodes()));
    }
    file.append("hosts:\n");
    for (int n = 0; n < nodes(); n++) {
      file.append(
          format(
              "  h%1$d: {port: \"n%1$d:5\", addresses: [10.%2$d.%3$d.2/24, \"3fff:%1$x::2/32\"]}\n",
              n, n / 256, n % 256));
    }
    file.append("policies:\n");
    Random random = new Random(1);
    for (int p = 0; p < policies; p++) {
      int headend = p % nodes();
      int tail = (headend + 1 + random.nextInt(nodes() - 1)) % nodes();
      file.append(
          format(
              """
            p%1$d:
              headend: n%2$d
              endpoint: n%3$d
              color: %4$d
              steer: [{prefix: "3fff:%3$x:%4$x::/48", service-sid: d%3$d}]
              bfd: {type: s-bfd}
              candidate-paths:
                - {preference: 200, segment-lists: [{segments: [e%5$d, e%6$d, e%3$d]}]}
                - {preference: 100, segment-lists: [{segments: [e%7$d, e%3$d]}]}
          """,
              p,
              headend,
              tail,
              p / nodes() + 1,
              random.nextInt(nodes()),
              random.nextInt(nodes()),
              random.nextInt(nodes())));
    }
    return file.toString();
  }
}
