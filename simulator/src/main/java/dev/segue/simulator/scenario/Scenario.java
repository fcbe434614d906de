package dev.segue.simulator.scenario;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.mapping.yaml.YamlDocument;
import java.nio.file.Path;
import java.util.Optional;

/** A scenario file, checked against a network: every name in it resolves. */
public final class Scenario {
  private final Optional<String> title;
  private final ImmutableList<ScenarioStep> steps;
  private final ImmutableList<Path> captures;

  Scenario(
      Optional<String> title, ImmutableList<ScenarioStep> steps, ImmutableList<Path> captures) {
    this.captures = captures;
    this.title = title;
    this.steps = steps;
  }

  /** The path of a capture is relative to the file's folder. */
  public static Scenario read(Path file, Network network) throws InvalidFileException {
    return new ScenarioReader(network, file).read(YamlDocument.read(file));
  }

  /** As {@link #read}, for the contents of a file. */
  public static Scenario parse(String file, String text, Network network)
      throws InvalidFileException {
    return new ScenarioReader(network, Path.of(file)).read(YamlDocument.parse(file, text));
  }

  public Optional<String> title() {
    return title;
  }

  /** The capture files that its {@code replay} steps read. */
  public ImmutableList<Path> captures() {
    return captures;
  }

  ImmutableList<ScenarioStep> steps() {
    return steps;
  }
}
