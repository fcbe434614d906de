package dev.segue.mapping.yaml;

/** A place in a file, which can be kept once the document has been dropped. */
public record Position(String file, int line, int column) {
  public Problem error(String message) {
    return new Problem(file, line, column, Problem.Severity.ERROR, message);
  }

  public Problem warning(String message) {
    return new Problem(file, line, column, Problem.Severity.WARNING, message);
  }
}
