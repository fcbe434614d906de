package dev.segue.mapping.rules;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;

/** A draft was refused. The message has one line for each error. */
public final class InvalidNetworkException extends Exception {
  private static final long serialVersionUID = 1;

  private final ImmutableList<Finding> errors;

  InvalidNetworkException(ImmutableList<Finding> errors) {
    super(errors.stream().map(Finding::toString).collect(joining("\n")));
    this.errors = errors;
  }

  public ImmutableList<Finding> errors() {
    return errors;
  }
}
