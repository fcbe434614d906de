package dev.segue.compatibility;

import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The model that a network file gives, with every default filled in, as values by path: {@code
 * links[0].mtu} is {@code 1500}. A field that the model gains only adds paths.
 */
final class NetworkMeaning {
  private final Map<String, String> values = new LinkedHashMap<>();

  private NetworkMeaning() {}

  static Map<String, String> of(Path file) throws Exception {
    Network network = NetworkFile.read(file).network();
    NetworkMeaning meaning = new NetworkMeaning();
    meaning.add("pathSegmentFlag", network.pathSegmentFlag());
    meaning.add("nodes", network.nodes());
    meaning.add("links", network.links());
    meaning.add("hosts", network.hosts());
    meaning.add("services", network.services());
    meaning.add("vrfs", network.vrfs());
    meaning.add("policies", network.policies());
    for (String node : network.nodes().keySet()) {
      meaning.add("interfaces." + node, network.interfacesOf(node));
    }
    return meaning.values;
  }

  private void add(String path, Object value) throws ReflectiveOperationException {
    if (value instanceof Record
        && value.getClass().getPackage().equals(Network.class.getPackage())) {
      values.put(path, value.getClass().getSimpleName());
      for (RecordComponent component : value.getClass().getRecordComponents()) {
        add(path + "." + component.getName(), component.getAccessor().invoke(value));
      }
    } else if (value instanceof Optional<?> optional) {
      add(path, optional.isPresent() ? optional.get() : "none");
    } else if (value instanceof Map<?, ?> map) {
      values.put(path, map.keySet().toString());
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        add(path + "." + entry.getKey(), entry.getValue());
      }
    } else if (value instanceof Collection<?> items) {
      values.put(path, "list of " + items.size());
      int index = 0;
      for (Object item : items) {
        add(path + "[" + index++ + "]", item);
      }
    } else if (value instanceof Path file) {
      // A TLS file's folder depends on where the checkout is.
      values.put(path, String.valueOf(file.getFileName()));
    } else {
      values.put(path, String.valueOf(value));
    }
  }
}
