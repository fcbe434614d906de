package dev.segue.simulator.testbed;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Streams;
import dev.segue.mapping.internal.text.Words;
import dev.segue.packets.wire.Bytes;
import dev.segue.simulator.testbed.Observation.Crossed;
import dev.segue.simulator.testbed.Observation.Dropped;
import dev.segue.simulator.testbed.Observation.Lost;
import dev.segue.simulator.testbed.Observation.Received;
import dev.segue.simulator.testbed.internal.FrameContents;
import dev.segue.simulator.testbed.internal.ObservationCases;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The observations of one packet, and of the reply or ICMP error that it caused. */
public record Journey(ImmutableList<Observation> observations) {
  /** Whether an observation is about a {@link Purpose#DATA} packet, and so belongs in a journey. */
  static boolean concernsData(Observation observation) {
    return ObservationCases.match(
        observation,
        crossed -> crossed.purpose() == Purpose.DATA,
        lost -> lost.purpose() == Purpose.DATA,
        dropped -> true,
        received -> received.purpose() == Purpose.DATA,
        learnedMtu -> true,
        traced -> true,
        changed -> false);
  }

  /** The nodes, services and SR-aware hosts that the packet entered on its way, in order. */
  public ImmutableList<String> path() {
    List<String> entered = all(outward(), Crossed.class).map(hop -> hop.to().name()).toList();
    int count = entered.size() - (receiver().isPresent() ? 1 : 0);
    return ImmutableList.copyOf(entered.subList(0, count));
  }

  /** The host that accepted the packet. */
  public Optional<String> receiver() {
    return all(outward(), Received.class).map(Received::host).findFirst();
  }

  /** Where and why the packet was discarded. A failed link gives the reason {@code link-down}. */
  public Optional<Dropped> drop() {
    return all(outward(), Dropped.class)
        .findFirst()
        .or(
            () ->
                all(outward(), Lost.class)
                    .findFirst()
                    .map(l -> new Dropped(l.time(), l.from().toString(), "link-down", false)));
  }

  /** Whether the reply to a ping, or to an ARP request or solicitation, got back to a host. */
  public boolean answered() {
    return answers().anyMatch(FrameContents::isReply);
  }

  /** The ICMP error that got back to a host. */
  public Optional<IcmpError> error() {
    return answers().flatMap(contents -> IcmpError.in(contents).stream()).findFirst();
  }

  /** The last node, service or host that the packet entered. */
  public Optional<String> lastPlace() {
    return Streams.findLast(all(outward(), Crossed.class)).map(hop -> hop.to().name());
  }

  /** As in {@code delivered to H2 over A > B, and answered}. */
  public String summary() {
    String over = path().isEmpty() ? "" : " over " + String.join(" > ", path());
    String outcome =
        receiver()
            .map(host -> "delivered to " + host + over)
            .or(() -> drop().map(drop -> "dropped at " + drop.at() + " (" + drop.reason() + ")"))
            .orElseGet(() -> "kept by " + lastPlace().orElse("its sender"));
    return outcome
        + (answered() ? ", and answered" : "")
        + error()
            .map(
                error ->
                    ", and brought back "
                        + Words.spelling(error.kind())
                        + (error.mtu() == 0 ? "" : " with MTU " + error.mtu()))
            .orElse("");
  }

  private Stream<FrameContents> answers() {
    return all(observations.subList(outward().size(), observations.size()), Received.class)
        .map(received -> FrameContents.of(received.frame()));
  }

  /** The observations before the first frame of a reply or ICMP error. */
  private List<Observation> outward() {
    Bytes first = null;
    for (int i = 0; i < observations.size(); i++) {
      Bytes frame = frameOf(observations.get(i)).orElse(null);
      if (first == null) {
        first = frame;
      } else if (frame != null && isAnswer(first, frame)) {
        return observations.subList(0, i);
      }
    }
    return observations;
  }

  /** The frame, if the observation is of one that was sent on a link. */
  static Optional<Bytes> frameOf(Observation observation) {
    return ObservationCases.match(
        observation,
        crossed -> Optional.of(crossed.frame()),
        lost -> Optional.of(lost.frame()),
        dropped -> Optional.empty(),
        received -> Optional.empty(),
        learnedMtu -> Optional.empty(),
        traced -> Optional.empty(),
        changed -> Optional.empty());
  }

  static boolean isAnswer(Bytes request, Bytes frame) {
    FrameContents before = FrameContents.of(request);
    FrameContents after = FrameContents.of(frame);
    return (after.isError() && !before.isError()) || (after.isReply() && !before.isReply());
  }

  private static <T> Stream<T> all(List<Observation> among, Class<T> type) {
    return among.stream().filter(type::isInstance).map(type::cast);
  }
}
