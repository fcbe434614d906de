package dev.segue.controller.core;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.yaml.InvalidFileException;
import java.util.List;

/** A valid network that its switches cannot take. Whatever was written of it is taken back. */
public final class RefusedException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** What is wrong with one node. */
  public record Problem(String node, String message) {}

  private final transient ImmutableList<Problem> problems;

  public RefusedException(List<Problem> problems) {
    super(problems.stream().map(Problem::message).collect(joining("\n")));
    this.problems = ImmutableList.copyOf(problems);
  }

  public ImmutableList<Problem> problems() {
    return problems;
  }

  /**
   * The same problems, each at its node's line of the file. This adapter names the file reader's
   * types because its signature has been released.
   */
  public InvalidFileException in(NetworkFile file) {
    return new InvalidFileException(
        problems.stream().map(each -> file.errorAt(each.node(), each.message())).toList());
  }
}
