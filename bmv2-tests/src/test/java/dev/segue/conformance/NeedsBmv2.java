package dev.segue.conformance;

import dev.segue.simulator.switches.Bmv2Switch;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Without bmv2, skips a test with a line that says so; -Dsegue.bmv2=required fails it instead. */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(NeedsBmv2.Condition.class)
public @interface NeedsBmv2 {
  /** Looks for bmv2 on PATH. */
  final class Condition implements ExecutionCondition {
    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
      return evaluate(
          context.getDisplayName(), Bmv2Switch.isInstalled(), System.getProperty("segue.bmv2"));
    }

    static ConditionEvaluationResult evaluate(String test, boolean installed, String setting) {
      if (installed) {
        return ConditionEvaluationResult.enabled("bmv2 is installed");
      }
      String reason = "simple_switch_grpc is not on PATH";
      if ("required".equals(setting)) {
        throw new IllegalStateException(reason + ", and segue.bmv2 is 'required'");
      }
      System.err.println("Skipping " + test + ": " + reason);
      return ConditionEvaluationResult.disabled(reason);
    }
  }
}
