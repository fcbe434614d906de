package dev.segue.p4rt.entries;

import com.google.common.io.Resources;
import com.google.protobuf.TextFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.Entity;

/** The program in sample.p4info.txtpb, and entities for it in protobuf's text form. */
public final class SampleProgram {
  public static final P4Info INFO = info();
  public static final Schema SCHEMA = Schema.of(INFO);

  static final int ROUTE = 0x02000001;
  static final int ACL = 0x02000002;
  static final int ECMP = 0x02000003;
  static final int STATION = 0x02000004;
  static final int FIXED = 0x02000005;
  static final String DROP = " action { action { action_id: 0x01000001 } }";

  private SampleProgram() {}

  /** A route for all of a VRF. */
  public static Entity route(int vrf, int port) {
    return entry(ROUTE, exact(1, vrf) + "action { " + forward(port) + " }");
  }

  static Entity station(int mac) {
    return entry(STATION, exact(1, mac) + DROP);
  }

  static Entity entry(int table, String fields) {
    return entity("table_entry { table_id: " + table + " " + fields + " }");
  }

  static String exact(int field, int value) {
    return "match { field_id: %d exact { value: '\\x%02x' } }".formatted(field, value);
  }

  static String forward(int port) {
    return """
        action { action_id: 0x01000002
          params { param_id: 1 value: '\\x%02x' } params { param_id: 2 value: '\\x0a' } }
        """
        .formatted(port);
  }

  /** A one-shot action set; the numbers are a port, its weight, the next port, and so on. */
  static Entity ecmp(int group, int... portsAndWeights) {
    StringBuilder set = new StringBuilder();
    for (int i = 0; i < portsAndWeights.length; i += 2) {
      set.append(
          "action_profile_actions { %s weight: %d }"
              .formatted(forward(portsAndWeights[i]), portsAndWeights[i + 1]));
    }
    return entry(ECMP, exact(1, group) + "action { action_profile_action_set { " + set + " } }");
  }

  static Entity entity(String text) {
    try {
      return TextFormat.parse(text, Entity.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static P4Info info() {
    try {
      return TextFormat.parse(
          Resources.toString(Resources.getResource("sample.p4info.txtpb"), StandardCharsets.UTF_8),
          P4Info.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
