package dev.segue.mapping.rules.internal.report;

/** The sites of the fields of one part, such as a SID or a policy. */
public interface PartSite {
  ProblemSite field(String name);

  /**
   * Reports a field that the part must not have.
   *
   * @param isSet whether its value is not the default. A file must leave the field out altogether
   */
  void forbid(String field, boolean isSet, String reason);
}
