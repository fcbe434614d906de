package dev.segue.mapping.rules.internal.report;

import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.rules.Place;
import java.util.function.BiConsumer;

/** A place in the model. Its source is asked where that is only when there is a problem. */
public record ModelSite(DraftSource source, Place place) implements ProblemSite, PartSite {
  public static ModelSite of(DraftSource source, Place.Kind kind, String name) {
    return new ModelSite(source, Place.of(kind, name));
  }

  public static ModelSite of(DraftSource source, Policy policy) {
    return of(source, Place.Kind.POLICY, policy.name());
  }

  public static ModelSite of(DraftSource source, Sid sid) {
    return of(source, Place.Kind.NODE, sid.node()).child(Place.Kind.SID, sid.name());
  }

  /** Visits each list of each of the policy's candidate paths. */
  public static void forEachList(
      DraftSource source, Policy policy, BiConsumer<SegmentList, ModelSite> action) {
    policy.candidatePaths().forEach(path -> of(source, policy).forEachList(path, action));
  }

  /** Visits each list of one candidate path of the policy that is at this site. */
  public void forEachList(CandidatePath path, BiConsumer<SegmentList, ModelSite> action) {
    ModelSite at = child(Place.Kind.CANDIDATE_PATH, path.name());
    for (int i = 0; i < path.lists().size(); i++) {
      action.accept(path.lists().get(i), at.item(Place.Kind.LIST, i));
    }
  }

  public ModelSite child(Place.Kind kind, String name) {
    return new ModelSite(source, place.child(kind, name));
  }

  public ModelSite item(Place.Kind kind, int index) {
    return new ModelSite(source, place.item(kind, index));
  }

  @Override
  public ModelSite field(String name) {
    return child(Place.Kind.FIELD, name);
  }

  @Override
  public void forbid(String field, boolean isSet, String reason) {
    if (isSet) {
      field(field).error("remove '" + field + "': " + reason);
    }
  }

  @Override
  public void error(String message) {
    source.siteOf(place).error(message);
  }

  @Override
  public void warn(String message) {
    source.siteOf(place).warn(message);
  }

  @Override
  public String reference() {
    return source.siteOf(place).reference();
  }

  @Override
  public boolean isFirst(String topic) {
    return source.siteOf(place).isFirst(topic);
  }
}
