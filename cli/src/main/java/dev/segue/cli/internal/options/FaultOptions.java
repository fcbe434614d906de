package dev.segue.cli.internal.options;

import static dev.segue.cli.internal.commandline.CommandException.badInput;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.converters.IParameterSplitter;
import com.google.common.base.Ascii;
import com.google.common.collect.Maps;
import dev.segue.mapping.internal.text.Words;
import dev.segue.verifier.internal.faults.FaultClass;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.faults.FaultSets;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The options that say which faults {@code segue verify} tries. */
public final class FaultOptions {
  @Parameter(
      names = "--only",
      placeholder = "KIND",
      description = "Fail only links, nodes, services or srlgs; may be repeated")
  private List<String> only = new ArrayList<>();

  @Parameter(
      names = "--fail",
      placeholder = "WHAT",
      splitter = NoSplitter.class,
      description =
          "Try one scenario, in which this link, port, node, host, service or risk group fails; may be repeated")
  private List<String> failed = new ArrayList<>();

  @Parameter(
      names = "--failures",
      placeholder = "N",
      description = "With 2, also try every pair of faults (default 1)")
  private @Nullable Integer failures;

  /** Keeps the commas that a name may have. */
  public static final class NoSplitter implements IParameterSplitter {
    @Override
    public List<String> split(String value) {
      return List.of(value);
    }
  }

  /** The healthy network, and then the scenarios with one fault, and with more. */
  public List<FaultSet> scenarios(FaultSets sets) {
    if (failed.isEmpty()) {
      return sets.each(classes(), failures());
    } else if (!only.isEmpty() || failures != null) {
      throw badInput("--fail names the one scenario to try, so leave out --only and --failures");
    }
    try {
      return sets.together(failed);
    } catch (IllegalArgumentException unknown) {
      throw badInput("--fail: " + unknown.getMessage());
    }
  }

  private int failures() {
    if (failures != null && failures != 1 && failures != 2) {
      throw badInput("--failures must be 1 or 2; for more at once, name them with --fail");
    }
    return Objects.requireNonNullElse(failures, 1);
  }

  private Set<FaultClass> classes() {
    Map<String, FaultClass> known = Maps.uniqueIndex(List.of(FaultClass.values()), Words::spelling);
    Set<FaultClass> classes = EnumSet.noneOf(FaultClass.class);
    for (String word : only.isEmpty() ? known.keySet() : only) {
      FaultClass kind = known.get(Ascii.toLowerCase(word));
      if (kind == null) {
        throw badInput(
            "--only: there is no kind of fault named "
                + Words.quote(word)
                + Words.hint(word, known.keySet()));
      }
      classes.add(kind);
    }
    return classes;
  }
}
