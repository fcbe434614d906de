package dev.segue.mapping.rules.internal.report;

/** Where a rule reports a problem: a place in the model, or a line and column of a file. */
public interface ProblemSite {
  void error(String message);

  void warn(String message);

  /** How a message about another site refers to this one: "on line 7", or "at policy P". */
  String reference();

  /**
   * True only the first time that it is asked about the topic here. Several places can have one
   * site, as when a file uses one list in two policies.
   */
  boolean isFirst(String topic);
}
