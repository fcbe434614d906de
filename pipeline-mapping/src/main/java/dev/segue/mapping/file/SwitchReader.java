package dev.segue.mapping.file;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads where a node's switch is, and what it runs. */
final class SwitchReader {
  private static final Pattern HOST_AND_PORT =
      Pattern.compile("(?:\\[([^]]+)]|([A-Za-z0-9][A-Za-z0-9._-]*))(?::([0-9]{1,5}))?");
  private static final int IANA_PORT = 9559;

  private final Claims<String> devices = new Claims<>();

  Optional<P4RuntimeEndpoint> endpoint(String node, Value value) {
    Mapping map = value.mappingOr("address", "'p4runtime'", "address", "device-id", "tls");
    long id = map.get("device-id").number(0, Long.MAX_VALUE).orElse(1L);
    Optional<P4RuntimeEndpoint.Tls> tls = tls(map.get("tls"));
    Value address = map.require("address");
    Optional<P4RuntimeEndpoint> endpoint = address.parse(text -> parse(text, id, tls));
    if (endpoint.isPresent()) {
      String device = "device " + id + " at " + endpoint.get().address();
      devices.claim(device, address, device, "node " + node);
    }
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
      if (port >= 1 && port <= 0xffff && !CharMatcher.inRange('0', '9').matchesAllOf(host)) {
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
    ImmutableList<Integer> allowed = TargetProfile.of(pipeline).cpuPorts();
    int cpuPort = map.get("cpu-port").integer(0, 511).orElse(allowed.get(0));
    if (!allowed.contains(cpuPort)) {
      String ports = Words.oneOf(Lists.transform(allowed, String::valueOf));
      map.get("cpu-port")
          .error("the " + Words.spelling(pipeline) + " pipeline's CPU port is " + ports);
    }
    if (pipeline == Target.Pipeline.BMV2) {
      map.forbid("bmv2 takes the file's own port numbers", "ports");
    }
    Map<Integer, Integer> ports = new TreeMap<>();
    Claims<Integer> taken = new Claims<>();
    for (Value.Entry entry : map.get("ports").entries()) {
      Optional<Integer> port = entry.key().integer(1, Fields.MAX_PORT);
      entry
          .value()
          .integer(0, 511)
          .filter(
              device ->
                  taken.claim(device, entry.value(), "port " + device, node + ":" + entry.name()))
          .ifPresent(device -> port.ifPresent(number -> ports.put(number, device)));
    }
    return new Target(
        pipeline, map.get("device-config").path(), cpuPort, ImmutableMap.copyOf(ports));
  }
}
