package dev.segue.controller.bfd;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.segue.controller.bfd.ProbeForms.Form;
import dev.segue.controller.policy.PolicyStatus;
import dev.segue.controller.probing.ProbingRig;
import dev.segue.controller.probing.Tshark;
import dev.segue.controller.probing.TwoPaths;
import dev.segue.packets.describe.Describer;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ProbeFormTest {
  private static final String FORMS = "dev.segue.controller.bfd.ProbeForms#";

  private static List<String> walk(ProbingRig rig) {
    Describer describer = TwoPaths.describer(rig.network());
    return rig.hops.stream()
        .map(hop -> hop.from() + " " + describer.frame(hop.frame()))
        .map(text -> text.replaceAll("S-BFD\\((\\w+);[^)]*\\)", "$1"))
        .map(text -> text.replaceAll("\\S*BFD\\S*", "echo"))
        .distinct()
        .toList();
  }

  @ParameterizedTest
  @MethodSource(FORMS + "all")
  void eachFormHasTheDraftsHeadersComesUpAndSeesAFailure(Form form) {
    ProbingRig rig = form.start("").run(1500);

    assertThat(walk(rig)).containsAtLeastElementsIn(form.walk());
    assertThat(walk(rig).toString()).doesNotContain("BAD");
    assertThat(rig.row("A", PolicyStatus.class).state()).isEqualTo(PolicyStatus.State.ACTIVE);
    rig.fail("B:2");
    assertThat(rig.run(310).row("A", PolicyStatus.class).state())
        .isEqualTo(PolicyStatus.State.INVALID);
  }

  @ParameterizedTest
  @MethodSource(FORMS + "seamless")
  void bothReflectorsSendTheSameBytes(Form form) {
    ProbingRig inSwitch = form.start("in: switch, required-min-rx: 20ms").run(150);
    ProbingRig inController = form.start("in: controller, required-min-rx: 20ms").run(150);

    assertThat(replies(inSwitch)).isNotEmpty();
    assertThat(replies(inController)).isEqualTo(replies(inSwitch));
    assertThat(inSwitch.row("D", BfdCounters.class).reflected()).isEqualTo(0);
    assertThat(inController.row("D", BfdCounters.class).reflected()).isGreaterThan(0);
  }

  private static List<Bytes> replies(ProbingRig rig) {
    return Stream.concat(rig.from("D:1").stream(), rig.from("D:2").stream())
        .map(ProbingRig.Hop::frame)
        .distinct()
        .toList();
  }

  @Test
  void aForeignEndpointsAddressIsAddedAfterASidOfUnknownBehavior() {
    String keys = "endpoint: \"2001:db8:2::2\", bfd: {remote-discriminator: 7}";
    ProbingRig rig =
        new ProbingRig(TwoPaths.oneList("", keys, "{segments: [A1, \"2001:db8:2::e\"]}")).run(150);

    assertThat(walk(rig))
        .contains("A:1 IPv6(@A>2001:db8:2::e) SRH(1;2001:db8:2::2,2001:db8:2::e,A1) request");
  }

  @Test
  void tsharkDecodesEveryForm(@TempDir Path folder) throws Exception {
    List<Bytes> frames =
        ProbeForms.all().stream()
            .flatMap(form -> form.start("").run(150).hops.stream())
            .map(ProbingRig.Hop::frame)
            .distinct()
            .toList();

    List<Tshark.Verdict> verdicts = Tshark.decode(folder, frames);

    for (Tshark.Verdict verdict : verdicts) {
      String frame = Describer.PLAIN.frame(verdict.frame());
      assertWithMessage(frame).that(verdict.protocols()).containsMatch(":udp:bfd(_echo)?$");
      if (endsInAContainer(verdict.frame())) {
        assertWithMessage(frame).that(verdict.complaints()).matches("(Bad checksum[^,]*)?");
      } else {
        assertWithMessage(frame).that(verdict.complaints()).isEmpty();
        assertWithMessage(frame).that(verdict.checksum()).isEqualTo(Tshark.GOOD);
      }
    }
  }

  /** Its checksum covers the last SID, which tshark cannot know before the last link. */
  private static boolean endsInAContainer(Bytes frame) {
    Ethernet ethernet = Ethernet.parse(frame);
    return ethernet.carriesIp()
        && ethernet.ip().finalDestination().toString().matches("fd00:0:.:.:.*");
  }
}
