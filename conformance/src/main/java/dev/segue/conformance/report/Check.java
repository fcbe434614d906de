package dev.segue.conformance.report;

import java.util.List;

/**
 * One comparison of two switches.
 *
 * @param group the half that it belongs to: {@code entries} or {@code packets}
 * @param differences each may have several lines
 * @param notes what is worth knowing but is no failure
 */
public record Check(String group, String name, List<String> differences, List<String> notes) {
  public Check {
    differences = List.copyOf(differences);
    notes = List.copyOf(notes);
  }

  public boolean passed() {
    return differences.isEmpty();
  }
}
