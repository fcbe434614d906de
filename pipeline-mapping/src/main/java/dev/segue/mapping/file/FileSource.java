package dev.segue.mapping.file;

import com.google.common.collect.ImmutableMap;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.report.DraftSource;
import dev.segue.mapping.rules.internal.report.PartSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Position;
import dev.segue.mapping.yaml.Value;
import dev.segue.mapping.yaml.YamlDocument;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the places that the rules name into lines and columns of the file. */
final class FileSource implements DraftSource {
  /** The items of the list that was searched last. Rules visit a list's segments in turn. */
  private record Items(Mapping owner, String key, List<Value> values) {}

  private final YamlDocument document;
  private final Map<Place.Kind, SymbolTable<?>> names;
  private final Map<Place, Mapping> parts = new HashMap<>();
  private final Map<String, Label> labels = new HashMap<>();
  private final Set<Map.Entry<Position, String>> topics = new HashSet<>();
  private @Nullable Items lastItems;
  private boolean wholeTopology = true;
  private boolean allSids = true;

  /** {@code names} has the keys of the nodes, policies and other named parts of the network. */
  FileSource(YamlDocument document, Map<Place.Kind, SymbolTable<?>> names) {
    this.document = document;
    this.names = names;
  }

  /** Notes the mapping that a part was read from, so that a rule can point at one of its keys. */
  void add(Place place, Mapping map) {
    parts.put(place, map);
  }

  /** Where each node, policy and other named part of the network is declared. */
  ImmutableMap<Place, Position> positionsOfNamedParts() {
    ImmutableMap.Builder<Place, Position> all = ImmutableMap.builder();
    names.forEach(
        (kind, table) ->
            table.keys().forEach((name, key) -> all.put(Place.of(kind, name), key.position())));
    return all.buildOrThrow();
  }

  void addLabel(Label label) {
    labels.put(label.name(), label);
  }

  /** Notes that all but the policies and the routes has been read. */
  void endTopology() {
    wholeTopology = document.errorCount() == 0;
  }

  void markSidMissing() {
    allSids = false;
  }

  @Override
  public int errorCount() {
    return document.errorCount();
  }

  @Override
  public boolean hasWholeTopology() {
    return wholeTopology;
  }

  @Override
  public boolean hasAllSids() {
    return allSids;
  }

  @Override
  public Optional<Label> labelNamedAt(Place segment) {
    return valueAt(segment).text().map(labels::get);
  }

  @Override
  public ProblemSite siteOf(Place place) {
    return siteOf(valueAt(place));
  }

  ProblemSite siteOf(Value value) {
    return new ProblemSite() {
      @Override
      public void error(String message) {
        value.error(message);
      }

      @Override
      public void warn(String message) {
        value.warn(message);
      }

      @Override
      public String reference() {
        return "on line " + value.line();
      }

      @Override
      public boolean isFirst(String topic) {
        return topics.add(Map.entry(value.position(), topic));
      }
    };
  }

  PartSite siteOf(Mapping map) {
    return new PartSite() {
      @Override
      public ProblemSite field(String name) {
        return siteOf(map.get(name));
      }

      @Override
      public void forbid(String field, boolean isSet, String reason) {
        map.forbid(reason, field);
      }
    };
  }

  /** The value at a place or, if no reader has noted that, at the nearest place around it. */
  private Value valueAt(Place place) {
    Place parent = place.parent();
    if (parent == null) {
      SymbolTable<?> table = names.get(place.kind());
      return table != null && table.isDeclared(place.name())
          ? table.key(place.name())
          : document.root();
    }
    Mapping owner = parts.get(parent);
    if (owner == null) {
      return valueAt(parent);
    }
    return switch (place.kind()) {
      case FIELD -> owner.get(place.name());
      case SEGMENT -> item(owner, "segments", place.index());
      case REVERSE_SEGMENT -> item(owner, "reverse-segments", place.index());
      case VIA_SEGMENT -> item(owner, "via", place.index());
      default -> valueAt(parent);
    };
  }

  private Value item(Mapping owner, String key, int index) {
    Items items = lastItems;
    if (items == null || !items.owner().equals(owner) || !items.key().equals(key)) {
      items = new Items(owner, key, owner.get(key).list());
      lastItems = items;
    }
    return index < items.values().size() ? items.values().get(index) : owner.get(key);
  }
}
