package dev.segue.verifier.internal.agreement;

import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import java.time.Duration;

/** A small valid network, with the text of its file. Like a user's, it may be badly designed. */
record RandomNetwork(long seed, String text, NetworkFile file) {
  private static final int ATTEMPTS = 20;

  /** The seed decides all but the interval of the probes. */
  static RandomNetwork of(long seed, Duration interval) {
    Dice dice = new Dice(seed);
    for (int attempt = 1; ; attempt++) {
      String text = write(dice, interval);
      try {
        return new RandomNetwork(seed, text, NetworkFile.parse("random-" + seed + ".yaml", text));
      } catch (InvalidFileException refused) {
        // The rules refuse a few mixes of parts, such as PSP before a path segment.
        if (attempt == ATTEMPTS) {
          throw new AssertionError(text, refused);
        }
      }
    }
  }

  private static String write(Dice dice, Duration interval) {
    YamlMap file =
        YamlMap.of("version", 1)
            .put("liveness", YamlMap.of("interval", interval.toMillis() + "ms"));
    RandomTopology topology = new RandomTopology(dice, file);
    RandomHosts hosts = new RandomHosts(dice, file, topology);
    new RandomPolicies(dice, file, topology, hosts, interval).write();
    return file.block("");
  }

  Network network() {
    return file.network();
  }
}
