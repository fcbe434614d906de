package dev.segue.mapping.rules.internal.report;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.rules.Finding;
import dev.segue.mapping.rules.Place;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** The source of a draft that was built in Java. It keeps each problem with its place. */
public final class FindingCollector implements DraftSource {
  private final Set<Finding> errors = new LinkedHashSet<>();
  private final Set<Finding> warnings = new LinkedHashSet<>();
  private final Set<Map.Entry<Place, String>> topics = new HashSet<>();
  private int errorCount;

  @Override
  public ProblemSite siteOf(Place place) {
    return new ProblemSite() {
      @Override
      public void error(String message) {
        errorCount++;
        errors.add(new Finding(place, message));
      }

      @Override
      public void warn(String message) {
        warnings.add(new Finding(place, message));
      }

      @Override
      public String reference() {
        return "at " + place;
      }

      @Override
      public boolean isFirst(String topic) {
        return topics.add(Map.entry(place, topic));
      }
    };
  }

  @Override
  public int errorCount() {
    return errorCount;
  }

  public ImmutableList<Finding> errors() {
    return ImmutableList.copyOf(errors);
  }

  public ImmutableList<Finding> warnings() {
    return ImmutableList.copyOf(warnings);
  }
}
