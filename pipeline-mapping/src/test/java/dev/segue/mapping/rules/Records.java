package dev.segue.mapping.rules;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.Vrf;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Copies of the model's records with one value changed, however deep it lies. */
final class Records {
  private Records() {}

  /**
   * A copy with another value at a path of component names and list indexes, such as {@code
   * sids.0.behavior}. An {@link Optional} that is present takes no step of the path.
   */
  @SuppressWarnings("unchecked")
  static <T> T with(T part, String path, Object value) {
    return (T) replace(part, Splitter.on('.').splitToList(path), value);
  }

  private static Object replace(Object part, List<String> path, Object value) {
    if (path.isEmpty()) {
      return value;
    } else if (part instanceof Optional<?> optional) {
      return Optional.of(replace(optional.orElseThrow(), path, value));
    }
    Map<String, Object> children = children(part);
    Object child = requireNonNull(children.get(path.get(0)), path.get(0));
    children.put(path.get(0), replace(child, path.subList(1, path.size()), value));
    if (part instanceof List) {
      return ImmutableList.copyOf(children.values());
    }
    try {
      Class<?>[] types =
          Arrays.stream(part.getClass().getRecordComponents())
              .map(RecordComponent::getType)
              .toArray(Class<?>[]::new);
      return part.getClass().getConstructor(types).newInstance(children.values().toArray());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  /** Every value inside a part, by its path. */
  static Map<String, Object> values(Object part) {
    Map<String, Object> values = new LinkedHashMap<>();
    children(part)
        .forEach(
            (step, child) -> {
              values.put(step, child);
              values(child).forEach((path, value) -> values.put(step + "." + path, value));
            });
    return values;
  }

  private static Map<String, Object> children(Object part) {
    Map<String, Object> children = new LinkedHashMap<>();
    if (part instanceof Optional<?> optional) {
      return optional.map(Records::children).orElse(children);
    } else if (part instanceof List<?> list) {
      list.forEach(item -> children.put(Integer.toString(children.size()), item));
    } else if (part instanceof Record
        && part.getClass().getPackage().equals(Network.class.getPackage())) {
      for (RecordComponent component : part.getClass().getRecordComponents()) {
        try {
          children.put(component.getName(), component.getAccessor().invoke(part));
        } catch (ReflectiveOperationException e) {
          throw new LinkageError(e.getMessage(), e);
        }
      }
    }
    return children;
  }

  /** A draft of nodes, links, hosts, services, VRFs and policies. */
  static NetworkDraft draftOf(List<?> parts) {
    NetworkDraft draft = new NetworkDraft();
    Iterables.filter(parts, Vrf.class).forEach(draft::add);
    Iterables.filter(parts, Node.class).forEach(draft::add);
    Iterables.filter(parts, Link.class).forEach(draft::add);
    Iterables.filter(parts, Host.class).forEach(draft::add);
    Iterables.filter(parts, Service.class).forEach(draft::add);
    Iterables.filter(parts, Policy.class).forEach(draft::add);
    return draft;
  }
}
