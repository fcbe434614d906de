package dev.segue.mapping.model;

import com.google.common.collect.ImmutableMap;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * The pipeline that a node runs, and how its switch numbers ports.
 *
 * @param deviceConfig what to push in place of the packaged program
 * @param ports the switch's number for each port of the file that it numbers differently
 */
public record Target(
    Pipeline pipeline,
    Optional<Path> deviceConfig,
    int cpuPort,
    ImmutableMap<Integer, Integer> ports) {
  public static final Target BMV2 =
      new Target(Pipeline.BMV2, Optional.empty(), 510, ImmutableMap.of());

  /** The reference switch runs the bmv2 pipeline. */
  public enum Pipeline {
    BMV2,
    TOFINO
  }

  public TargetProfile profile() {
    return TargetProfile.of(pipeline);
  }

  /** The number that entries and packet-outs use for a port of the file. */
  public int devicePort(int port) {
    Integer mapped = ports.get(port);
    return mapped != null ? mapped : port;
  }

  /** The file's number for a port that the switch reports. */
  public int filePort(int devicePort) {
    for (Map.Entry<Integer, Integer> entry : ports.entrySet()) {
      if (entry.getValue() == devicePort) {
        return entry.getKey();
      }
    }
    return devicePort;
  }
}
