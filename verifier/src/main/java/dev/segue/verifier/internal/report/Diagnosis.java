package dev.segue.verifier.internal.report;

import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.result.Incident;
import dev.segue.verifier.internal.result.RunScope;

/**
 * An incident in words.
 *
 * @param what happens to the packets or the session, as a sentence
 * @param fix what would fix it, as a sentence
 */
public record Diagnosis(String what, String fix) {
  public static Diagnosis of(RunScope scope, FaultSet faults, Incident incident) {
    return new Diagnoser(scope, faults, incident).diagnose();
  }
}
