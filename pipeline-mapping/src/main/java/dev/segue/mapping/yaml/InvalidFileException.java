package dev.segue.mapping.yaml;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import java.util.Collection;

/** A file was refused. The message has one line for each problem. */
public final class InvalidFileException extends Exception {
  private static final long serialVersionUID = 1;

  private final ImmutableList<Problem> problems;

  public InvalidFileException(Collection<Problem> problems) {
    super(problems.stream().map(Problem::toString).collect(joining("\n")));
    this.problems = ImmutableList.copyOf(problems);
  }

  /** The errors, in the file's order. */
  public ImmutableList<Problem> problems() {
    return problems;
  }
}
