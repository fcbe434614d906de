package dev.segue.controller.bfd;

import dev.segue.controller.probing.ProbingRig;
import dev.segue.controller.probing.TwoPaths;
import java.util.List;
import java.util.stream.Stream;

/** Every form of probe, with the headers that the drafts' figures give it on each link. */
final class ProbeForms {
  /**
   * @param walk frames that must be seen, each after the port that it leaves
   */
  record Form(String name, String keys, String list, List<String> walk) {
    ProbingRig start(String reflector) {
      return new ProbingRig(TwoPaths.oneList(reflector, keys, "{" + list + "}"));
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private static final String SEAMLESS = "bfd: {type: s-bfd}";
  private static final String TUNNEL = "bfd: {encapsulation: tunnel}";
  private static final String ECHO = "bfd: {type: u-bfd}";
  private static final String ECHO_TUNNEL = "bfd: {type: u-bfd, encapsulation: tunnel}";
  private static final String AUTO = ", path-consistency: auto";
  private static final String UPPER = "segments: [A1, B2, C2]";
  private static final String BACK = ", reverse-segments: [D1, C1, B1]";
  private static final String PATH = ", path-segment: \"fc00:0:d::f1\"";

  private ProbeForms() {}

  private static Form form(String name, String keys, String list, String... walk) {
    return new Form(name, keys, list, List.of(walk));
  }

  static List<Form> seamless() {
    return List.of(
        form(
            "transport after End.X adds the tail",
            SEAMLESS,
            UPPER,
            "A:1 IPv6(@A>B2) SRH(2;@D,C2,B2,A1) request",
            "E:1 IPv6(@D>@A) reply"),
        form(
            "transport after a binding SID adds the tail",
            SEAMLESS,
            "segments: [A1, Bind]",
            "A:1 IPv6(@A>Bind) SRH(1;@D,Bind,A1) request"),
        form(
            "transport ends at the tail's End",
            SEAMLESS,
            "segments: [A1, B2, D-End]",
            "C:2 IPv6(@A>D-End) SRH(0;D-End,B2,A1) request"),
        form(
            "transport ends at the tail's End.DT46",
            SEAMLESS,
            "segments: [A1, B2, D-DT]",
            "C:2 IPv6(@A>D-DT) SRH(0;D-DT,B2,A1) request"),
        form(
            "an unspecified endpoint is probed where the list ends",
            "endpoint: \"::\", " + SEAMLESS,
            UPPER,
            "C:2 IPv6(@A>@D) SRH(0;@D,C2,B2,A1) request"),
        form(
            "a reduced policy's probe is reduced",
            "reduced: true, " + SEAMLESS,
            "segments: [B2, C2]",
            "A:1 IPv6(@A>B2) SRH(2;@D,C2) request"),
        form(
            "a path segment keeps the SRH whole and picks the reply's list",
            "reduced: true, " + SEAMLESS + AUTO,
            UPPER + PATH + BACK,
            "A:1 IPv6(@A>B2) SRH(2;@D,C2,B2,A1,fc00:0:d::f1;flags=0x01) request",
            "D:1 IPv6(@D>C1) SRH(2;@A,B1,C1,D1) reply"),
        form(
            "a reply's list may end at the headend's End.DT46",
            SEAMLESS + AUTO,
            UPPER + PATH + ", reverse-segments: [D1, C1, B1, A-DT]",
            "B:1 IPv6(@D>A-DT) SRH(0;A-DT,B1,C1,D1) reply"),
        form(
            "an unknown path segment gets a routed reply",
            SEAMLESS,
            UPPER + PATH,
            "E:1 IPv6(@D>@A) reply"),
        form(
            "a compressed list is probed in its container",
            "compressed: true, " + SEAMLESS,
            "segments: [uB, uC, uD]",
            "A:1 IPv6(@A>fd00:0:b:c:d::) SRH(0;fd00:0:b:c:d::) request",
            "C:2 IPv6(@A>uD) SRH(0;fd00:0:b:c:d::) request"),
        form(
            "a compressed list is answered over a compressed one",
            "compressed: true, " + SEAMLESS + AUTO,
            "segments: [uB, uC, uD]" + PATH + ", reverse-segments: [uC, uB]",
            "D:1 IPv6(@D>fd00:0:c:b::) SRH(1;@A,fd00:0:c:b::) reply"),
        form(
            "tunnel after End.X adds the tail",
            TUNNEL,
            UPPER,
            "A:1 IPv6(@A>B2) SRH(2;@D,C2,B2,A1) IPv6(@A>@D) request"),
        form(
            "tunnel after End.X with USD does not",
            TUNNEL,
            "segments: [A1, B2, C-USD]",
            "A:1 IPv6(@A>B2) SRH(1;C-USD,B2,A1) IPv6(@A>@D) request",
            "C:2 IPv6(@A>@D) request"),
        form(
            "tunnel carries a path segment past USD to the tail",
            TUNNEL + AUTO,
            "segments: [A1, B2, C-USD]" + PATH + BACK,
            "C:2 IPv6(@A>@D) SRH(0;@D,C-USD,B2,A1,fc00:0:d::f1;flags=0x01) IPv6(@A>@D) request",
            "D:1 IPv6(@D>C1) SRH(2;@A,B1,C1,D1) reply"),
        form(
            "tunnel after an End that cannot open it adds the tail",
            TUNNEL,
            "segments: [A1, B2, D-End]",
            "C:2 IPv6(@A>D-End) SRH(1;@D,D-End,B2,A1) IPv6(@A>@D) request"),
        form(
            "tunnel ends at End.DT46",
            TUNNEL,
            "segments: [A1, B2, D-DT]",
            "C:2 IPv6(@A>D-DT) SRH(0;D-DT,B2,A1) IPv6(@A>@D) request"),
        form(
            "tunnel puts the tail's address in place of End.DT4",
            TUNNEL,
            "segments: [A1, B2, C2, D-DT4]",
            "C:2 IPv6(@A>@D) SRH(0;@D,C2,B2,A1) IPv6(@A>@D) request"),
        form(
            "labels, with a routed reply",
            SEAMLESS,
            "segments: [a1, b2, c2]",
            "A:1 MPLS(b2,c2) IPv6(@A>@D) request",
            "D:2 IPv6(@D>@A) reply"),
        form(
            "labels leave out a service label, and keep the path label",
            SEAMLESS + AUTO,
            "segments: [a1, b2, c2, vpn], path-segment: 15001, reverse-segments: [d1, c1, b1]",
            "A:1 MPLS(b2,c2,15001) IPv6(@A>@D) request"),
        form(
            "labels, with a path label",
            SEAMLESS + AUTO,
            "segments: [a1, b2, c2], path-segment: 15001, reverse-segments: [d1, c1, b1]",
            "C:2 MPLS(15001) IPv6(@A>@D) request",
            "D:1 MPLS(c1,b1) IPv6(@D>@A) reply"));
  }

  static List<Form> echo() {
    return List.of(
        form("transport", ECHO, UPPER, "E:1 IPv6(@A>@A) SRH(0;@A,C2,B2,A1) echo"),
        form(
            "tunnel",
            ECHO_TUNNEL,
            UPPER,
            "C:2 IPv6(@A>@D) SRH(0;@D,C2,B2,A1) IPv6(@A>@A) echo",
            "D:2 IPv6(@A>@A) echo"),
        form(
            "tunnel ends at End.DT46",
            ECHO_TUNNEL,
            "segments: [A1, B2, D-DT]",
            "C:2 IPv6(@A>D-DT) SRH(0;D-DT,B2,A1) IPv6(@A>@A) echo"),
        form(
            "transport through a binding SID",
            ECHO,
            "segments: [A1, Bind]",
            "E:1 IPv6(@A>@A) SRH(0;@A,Bind,A1) echo"),
        form(
            "transport passes an End SID of the tail when the list stops short",
            ECHO,
            "segments: [A1, B2]",
            "C:2 IPv6(@A>D-End) SRH(1;@A,D-End,B2,A1) echo"),
        form(
            "both ways in one SRH",
            ECHO,
            UPPER + BACK,
            "A:1 IPv6(@A>B2) SRH(5;@A,B1,C1,D1,C2,B2,A1) echo",
            "D:1 IPv6(@A>C1) SRH(2;@A,B1,C1,D1,C2,B2,A1) echo"),
        form(
            "the way back in a second SRH",
            "bfd: {type: u-bfd, reverse-in: second-srh}",
            UPPER + BACK,
            "A:1 IPv6(@A>B2) SRH(1;C2,B2,A1) SRH(4;@A,B1,C1,D1) echo",
            "C:2 IPv6(@A>D1) SRH(0;C2,B2,A1) SRH(3;@A,B1,C1,D1) echo"),
        form(
            "both ways in a tunnel",
            ECHO_TUNNEL,
            UPPER + BACK,
            "B:1 IPv6(@A>@A) SRH(0;@A,B1,C1,D1,C2,B2,A1) IPv6(@A>@A) echo"),
        form(
            "both ways in a tunnel, past a SID that would end it",
            ECHO_TUNNEL,
            "segments: [A1, B2, C2, D-DT]" + BACK,
            "C:2 IPv6(@A>D1) SRH(3;@A,B1,C1,D1,C2,B2,A1) IPv6(@A>@A) echo"),
        form(
            "a tunnel with the way back in a second SRH",
            "bfd: {type: u-bfd, encapsulation: tunnel, reverse-in: second-srh}",
            UPPER + BACK,
            "C:2 IPv6(@A>D1) SRH(0;C2,B2,A1) SRH(3;@A,B1,C1,D1) IPv6(@A>@A) echo"),
        form(
            "both ways compressed",
            "compressed: true, " + ECHO,
            "segments: [uB, uC, uD], reverse-segments: [uC, uB]",
            "A:1 IPv6(@A>fd00:0:b:c:d::) SRH(2;@A,fd00:0:c:b::,fd00:0:b:c:d::) echo"),
        form("labels", ECHO, "segments: [a1, b2, c2]", "A:1 MPLS(b2,c2) IPv6(@A>@A) echo"),
        form(
            "labels both ways",
            ECHO,
            "segments: [a1, b2, c2], reverse-segments: [d1, c1, b1]",
            "A:1 MPLS(b2,c2,d1,c1,b1) IPv6(@A>@A) echo",
            "D:1 MPLS(c1,b1) IPv6(@A>@A) echo"));
  }

  static List<Form> all() {
    return Stream.concat(seamless().stream(), echo().stream()).toList();
  }
}
