package dev.segue.refswitch.server;

/** Entities of the sample program, in protobuf's text form. */
final class SampleEntities {
  static final String ALL = "table_entry {}";
  static final String VRF = " match { field_id: 1 exact { value: '\\1' } } ";
  static final String DROP = " action { action { action_id: 0x01000001 } } ";
  static final String DEFAULT = " is_default_action: true ";

  private SampleEntities() {}

  static String route(String fields) {
    return "table_entry { table_id: 0x02000001 " + fields + " }";
  }

  static String acl(String fields) {
    return "table_entry { table_id: 0x02000002 " + fields + " }";
  }

  static String ecmp(String action) {
    return "table_entry { table_id: 0x02000003 " + VRF + " action { " + action + " } }";
  }

  static String station(String fields) {
    return "table_entry { table_id: 0x02000004 " + VRF + fields + " }";
  }

  static String forward(String port) {
    return " action { action_id: 0x01000002 params { param_id: 1 value: '"
        + port
        + "' } params { param_id: 2 value: '\\2' } } ";
  }

  static String forwarding(String port) {
    return " action { " + forward(port) + " } ";
  }

  static String oneShot(int weight) {
    return ecmp(
        "action_profile_action_set { action_profile_actions { "
            + forward("\\1")
            + " weight: "
            + weight
            + " } }");
  }

  static String member(int id, String port) {
    return "action_profile_member { action_profile_id: 0x11000001 member_id: "
        + id
        + forward(port)
        + " }";
  }

  static String group(int id, String fields) {
    return "action_profile_group { action_profile_id: 0x11000001 group_id: "
        + id
        + " "
        + fields
        + " }";
  }

  static String meter(String fields) {
    return "meter_entry { meter_id: 0x14000001 " + fields + " }";
  }
}
