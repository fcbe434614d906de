package dev.segue.verifier.internal.result;

import java.util.Comparator;
import java.util.Optional;

/**
 * The findings of one scenario that have one cause, and that no smaller scenario has.
 *
 * @param count how many flows or sessions
 * @param session the example's, if the findings are about sessions
 * @param controllerView why the policy is not wholly on its best path, or the session not Up, in
 *     the controller's words; or empty
 */
public record Incident(
    Harm cause,
    int count,
    ExamplePacket example,
    Optional<ListName> session,
    String controllerView) {
  public static final Comparator<Incident> WORST_FIRST =
      Comparator.comparing((Incident each) -> each.cause.outcome())
          .thenComparing(each -> -each.count);
}
