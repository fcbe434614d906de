package dev.segue.simulator;

import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import java.nio.file.Path;

/** The networks in examples/. */
public final class Examples {
  public static final Path ROOT = Path.of(System.getProperty("segue.root"));

  private Examples() {}

  public static Network network(String name) {
    try {
      return NetworkFile.read(ROOT.resolve("examples/" + name + ".yaml")).network();
    } catch (InvalidFileException e) {
      throw new AssertionError(e);
    }
  }
}
