package dev.segue.controller.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Collection;
import java.util.List;

/** Encodes a list of any names as one string that is valid as a znode's name or data. */
final class ZnodeNames {
  private ZnodeNames() {}

  static String join(Collection<String> names) {
    return names.stream().map(name -> URLEncoder.encode(name, UTF_8)).collect(joining(","));
  }

  /** Empty for what {@link #join} cannot have made. */
  static List<String> split(String word) {
    try {
      return Splitter.on(',')
          .omitEmptyStrings()
          .splitToStream(word)
          .map(name -> URLDecoder.decode(name, UTF_8))
          .toList();
    } catch (IllegalArgumentException malformed) {
      return List.of();
    }
  }
}
