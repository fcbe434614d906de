package dev.segue.mapping.file;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableMap;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.NodeRules;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads where a node's switch is, and what it runs. */
final class TargetReader {
  private static final Pattern HOST_AND_PORT =
      Pattern.compile("(?:\\[([^]]+)]|([A-Za-z0-9][A-Za-z0-9._-]*))(?::([0-9]{1,5}))?");
  private static final int IANA_PORT = 9559;

  private final ReaderContext context;

  TargetReader(ReaderContext context) {
    this.context = context;
  }

  Optional<P4RuntimeEndpoint> endpoint(String node, Value value) {
    Mapping map = value.mappingOr("address", "'p4runtime'", "address", "device-id", "tls");
    long id = CommonValues.number(map.get("device-id"), Bounds.DEVICE_ID).orElse(1L);
    Optional<P4RuntimeEndpoint.Tls> tls = tls(map.get("tls"));
    Value address = map.require("address");
    Optional<P4RuntimeEndpoint> endpoint = address.parse(text -> parse(text, id, tls));
    endpoint.ifPresent(each -> context.rules.nodes.claimDevice(node, each, context.site(address)));
    return endpoint;
  }

  private static P4RuntimeEndpoint parse(
      String text, long id, Optional<P4RuntimeEndpoint.Tls> tls) {
    Matcher matcher = HOST_AND_PORT.matcher(text);
    if (matcher.matches()) {
      int port = matcher.group(3) == null ? IANA_PORT : Integer.parseInt(matcher.group(3));
      String host =
          matcher.group(1) == null
              ? Ascii.toLowerCase(matcher.group(2))
              : Ip6Address.parse(matcher.group(1)).toString();
      if (Bounds.TRANSPORT_PORT.contains(port)
          && !CharMatcher.inRange('0', '9').matchesAllOf(host)) {
        return new P4RuntimeEndpoint(host, port, id, tls);
      }
    }
    throw new IllegalArgumentException(
        Words.quote(text) + " is not HOST:PORT; write 127.0.0.1:9559, or \"[::1]:9559\" for IPv6");
  }

  private static Optional<P4RuntimeEndpoint.Tls> tls(Value value) {
    if (!value.isMapping()) {
      return value
          .bool()
          .filter(on -> on)
          .map(
              on ->
                  new P4RuntimeEndpoint.Tls(
                      Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty()));
    }
    Mapping map = value.mapping("'tls'", "ca", "certificate", "key", "server-name");
    boolean mutual = map.has("certificate") || map.has("key");
    return Optional.of(
        new P4RuntimeEndpoint.Tls(
            map.get("ca").path(),
            mutual ? map.require("certificate").path() : Optional.empty(),
            mutual ? map.require("key").path() : Optional.empty(),
            map.get("server-name").text()));
  }

  Target target(String node, Value value) {
    Mapping map =
        value.mappingOr("pipeline", "a target", "pipeline", "device-config", "cpu-port", "ports");
    Target.Pipeline pipeline =
        map.require("pipeline").keyword(Target.Pipeline.class).orElse(Target.Pipeline.BMV2);
    int cpuPort =
        CommonValues.integer(map.get("cpu-port"), Bounds.DEVICE_PORT)
            .orElse(TargetProfile.of(pipeline).cpuPorts().get(0));
    NodeRules.checkTarget(pipeline, cpuPort, map.has("ports"), context.site(map));
    Map<Integer, Integer> ports = new TreeMap<>();

    for (Value.Entry entry : map.get("ports").entries()) {
      Optional<Integer> port = CommonValues.integer(entry.key(), Bounds.PORT);
      CommonValues.integer(entry.value(), Bounds.DEVICE_PORT)
          .filter(
              device ->
                  context.rules.nodes.claimDevicePort(
                      node, entry.name(), device, context.site(entry.value())))
          .ifPresent(device -> port.ifPresent(number -> ports.put(number, device)));
    }
    return new Target(
        pipeline, map.get("device-config").path(), cpuPort, ImmutableMap.copyOf(ports));
  }
}
