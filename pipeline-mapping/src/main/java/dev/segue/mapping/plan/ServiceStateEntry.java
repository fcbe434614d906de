package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;

import com.google.common.collect.ImmutableList;
import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.ServiceStateTable;
import dev.segue.mapping.bindings.Ternary;
import dev.segue.mapping.internal.ProxyOption;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.routing.Reachability;
import java.util.Set;
import java.util.stream.Stream;
import p4.v1.P4RuntimeOuterClass.Entity;

/** The one entry that says, for a service on a forwarder, what state each option is in. */
final class ServiceStateEntry {
  private static final int BITS_EACH = 2;
  private static final long MASK = (1 << BITS_EACH) - 1;
  private static final int MAX_OPTIONS = Actions.SetUsable.USABLE_BITS / BITS_EACH;

  private final int id;
  private final ImmutableList<ProxyOption> options;
  private final boolean keepsMarks;

  ServiceStateEntry(String service, int id, Set<ProxyOption> options, boolean keepsMarks) {
    if (options.size() > MAX_OPTIONS) {
      throw new LimitException(
          "service %s has %s instances and backups there, and the limit is %s"
              .formatted(service, options.size(), MAX_OPTIONS));
    }
    this.id = id;
    this.keepsMarks = keepsMarks;
    this.options = ImmutableList.copyOf(options);
  }

  ImmutableList<ProxyOption> options() {
    return options;
  }

  Entity entry(LiveState state, Reachability reachability) {
    long word = 0;
    for (ProxyOption option : options) {
      word |= code(option.state(state, reachability)) << shift(option);
    }
    return entity(
        ServiceStateTable.entry(new ServiceStateTable.Key(id), new Actions.SetUsable(word))
            .toBuilder()
            .setMetadata(keepsMarks ? MarkMetadata.write(options, state) : ByteString.EMPTY)
            .build());
  }

  /** Matches the word while the option is in this state. */
  Ternary<Long> when(ProxyOption option, InstanceState state) {
    return new Ternary<>(code(state) << shift(option), MASK << shift(option));
  }

  InstanceState read(long word, ProxyOption option) {
    long found = (word >>> shift(option)) & MASK;
    return Stream.of(InstanceState.values())
        .filter(each -> code(each) == found)
        .findAny()
        .orElseThrow();
  }

  boolean dependsOn(Set<String> services) {
    return options.stream()
        .flatMap(
            option ->
                option.match(
                    instance -> Stream.of(instance.attachment()),
                    backup ->
                        backup.sites().values().stream()
                            .flatMap(site -> site.instances().stream())))
        .anyMatch(attachment -> services.contains(attachment.service()));
  }

  private int shift(ProxyOption option) {
    return options.indexOf(option) * BITS_EACH;
  }

  private static long code(InstanceState state) {
    return switch (state) {
      case UP -> 3;
      case OVERLOADED -> 2;
      case RESTORING -> 1;
      case DOWN -> 0;
    };
  }
}
