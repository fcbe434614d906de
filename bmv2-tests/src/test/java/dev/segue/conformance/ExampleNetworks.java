package dev.segue.conformance;

import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.yaml.InvalidFileException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedMap;
import java.util.TreeMap;

/** The networks in {@code examples/}. */
public final class ExampleNetworks {
  private ExampleNetworks() {}

  /** Those that bmv2 can run, by name. */
  public static SortedMap<String, Network> all() throws IOException, InvalidFileException {
    SortedMap<String, Network> networks = new TreeMap<>();
    try (var files = Files.newDirectoryStream(folder(), "*.yaml")) {
      for (Path file : files) {
        Network network = NetworkFile.read(file).network();
        if (network.nodes().values().stream()
            .allMatch(node -> node.target().pipeline() == Target.Pipeline.BMV2)) {
          networks.put(file.getFileName().toString().replace(".yaml", ""), network);
        }
      }
    }
    return networks;
  }

  public static Network named(String name) throws InvalidFileException {
    return NetworkFile.read(folder().resolve(name + ".yaml")).network();
  }

  private static Path folder() {
    return Path.of(System.getProperty("segue.root"), "examples");
  }
}
