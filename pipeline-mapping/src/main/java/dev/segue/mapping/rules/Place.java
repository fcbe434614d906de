package dev.segue.mapping.rules;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A place in a network, as in "policy P, candidate path main, list 1, segment 2".
 *
 * @param parent what it is part of; null for a node, a policy or another part of the network itself
 * @param name empty if it is known by its position
 * @param index its position among its kind, from 0; -1 if it is known by its name
 */
public record Place(@Nullable Place parent, Kind kind, String name, int index)
    implements Serializable {

  /** What a place holds. */
  public enum Kind {
    VRF("VRF"),
    NODE("node"),
    LINK("link"),
    HOST("host"),
    SERVICE("service"),
    POLICY("policy"),
    PORT("port"),
    SID("SID"),
    LABEL("label"),
    ROUTE("route"),
    INSTANCE("instance"),
    PROTECTION_METHOD("protection method"),
    VIA_SEGMENT("via segment"),
    STEERING_RULE("steering rule"),
    CANDIDATE_PATH("candidate path"),
    LIST("list"),
    SEGMENT("segment"),
    REVERSE_SEGMENT("reverse segment"),
    /** One setting of a part, by the name that the manual gives it, such as {@code color}. */
    FIELD("");

    private final String noun;

    Kind(String noun) {
      this.noun = noun;
    }
  }

  /** A part of the network itself. */
  public static Place of(Kind kind, String name) {
    return new Place(null, kind, name, -1);
  }

  public Place child(Kind kind, String name) {
    return new Place(this, kind, name, -1);
  }

  public Place item(Kind kind, int index) {
    return new Place(this, kind, "", index);
  }

  /** The node, policy or other part of the network that this place is in. */
  public Place root() {
    return parent == null ? this : parent.root();
  }

  @Override
  public String toString() {
    String last =
        kind == Kind.FIELD
            ? "'" + name + "'"
            : kind.noun + " " + (index < 0 ? name : Integer.toString(index + 1));
    return parent == null ? last : parent + ", " + last;
  }
}
