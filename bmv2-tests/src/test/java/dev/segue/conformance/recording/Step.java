package dev.segue.conformance.recording;

import dev.segue.conformance.rig.Program;
import dev.segue.conformance.rig.Reaction;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.conformance.rig.Subject;
import dev.segue.packets.describe.Describer;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Collectors;
import p4.v1.P4RuntimeOuterClass.Update;

/** A request to a switch, with its actual or expected answer. */
public sealed interface Step {
  /** Does this step to a switch, and returns it with that switch's answer. */
  Step performOn(Subject subject);

  record Reset() implements Step {
    @Override
    public Step performOn(Subject subject) {
      subject.reset();
      return this;
    }
  }

  record Write(List<Update> updates) implements Step {
    @Override
    public Step performOn(Subject subject) {
      subject.write(updates);
      return this;
    }

    @Override
    public String toString() {
      return updates.stream().map(Program.SCHEMA::describe).collect(Collectors.joining("\n"));
    }
  }

  record Exchange(List<Stimulus> batch, Reaction reaction) implements Step {
    public Exchange(Stimulus stimulus, Reaction reaction) {
      this(List.of(stimulus), reaction);
    }

    @Override
    public Step performOn(Subject subject) {
      return new Exchange(batch, subject.play(batch));
    }

    @Override
    public String toString() {
      return batch.stream()
              .map(each -> each.describe(Describer.PLAIN) + "\n  " + each.frame() + "\n")
              .collect(Collectors.joining())
          + reaction;
    }
  }

  record Hits(SortedMap<String, Long> byEntry) implements Step {
    @Override
    public Step performOn(Subject subject) {
      return new Hits(subject.hits());
    }
  }
}
