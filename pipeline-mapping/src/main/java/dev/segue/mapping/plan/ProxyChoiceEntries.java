package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.Ternary;
import dev.segue.mapping.internal.FallbackChain;
import dev.segue.mapping.internal.ProxyOption;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.model.Affinity;
import dev.segue.mapping.model.Attachment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;

/** Writes one {@link FallbackChain} as entries of {@code proxy_choice}, by falling priority. */
final class ProxyChoiceEntries {
  private static final int PRIORITY = 1000;
  private static final int AFFINITY_PRIORITY = 2000;

  /**
   * The priorities for each state: its instances take the upper part, and its backups the lower.
   */
  private static final int TIER = 200;

  private static final int BACKUPS = 100;

  /** How many failures in a row are spread evenly. Further ones fall back on a fixed order. */
  private static final int SPREAD_DEPTH = 3;

  private final FallbackChain chain;
  private final int proxy;
  private final ServiceStateEntry word;
  private final Function<Attachment, Actions.Serve> serve;
  private final Function<FallbackChain.Handover, ProxyChoiceTable.Action> handOver;
  private final List<Entity> entries = new ArrayList<>();

  ProxyChoiceEntries(
      FallbackChain chain,
      int proxy,
      ServiceStateEntry word,
      Function<Attachment, Actions.Serve> serve,
      Function<FallbackChain.Handover, ProxyChoiceTable.Action> handOver) {
    this.chain = chain;
    this.proxy = proxy;
    this.word = word;
    this.serve = serve;
    this.handOver = handOver;
  }

  /** Matches the SID's argument on the chain's packets. The chain for no affinity takes any. */
  static @Nullable Ternary<Long> argument(FallbackChain chain) {
    return chain
        .affinity()
        .map(affinity -> new Ternary<>((long) affinity.argument(), (1L << Affinity.BITS) - 1))
        .orElse(null);
  }

  List<Entity> build(ProxyChoiceTable.Action bypass) {
    int top = chain.affinity().isPresent() ? AFFINITY_PRIORITY : PRIORITY;
    tier(InstanceState.UP, top, SPREAD_DEPTH);
    tier(InstanceState.OVERLOADED, top - TIER, 1);
    if (chain.bypasses()) {
      add(top - 2 * TIER, null, null, bypass);
    } else {
      tier(InstanceState.RESTORING, top - 2 * TIER, 1);
      if (chain.affinity().isPresent()) {
        // Or the packet would fall through to instances that its policy has ruled out.
        add(top - 3 * TIER, null, null, new Actions.ServiceDown());
      }
    }
    return entries;
  }

  private void tier(InstanceState state, int top, int depth) {
    chain.preferred().ifPresent(preferred -> instance(top, null, preferred, state));
    int priority = top - 1;
    List<Attachment> spread = chain.spread();
    for (int rank = 0; rank < Math.min(depth, spread.size() - 1); rank++) {
      Buckets buckets = Buckets.of(Collections.nCopies(spread.size(), 1));
      cover(buckets, rank, 0, Buckets.COUNT, priority--, state);
    }
    for (Attachment attachment : spread) {
      instance(priority--, null, attachment, state);
    }
    priority = top - BACKUPS;
    for (FallbackChain.Handover backup : chain.backups()) {
      add(priority--, null, word.when(backup.option(), state), handOver.apply(backup));
    }
  }

  /** Covers an aligned block of buckets with as few ternary matches as halving gives. */
  private void cover(
      Buckets buckets, int rank, int start, int size, int priority, InstanceState state) {
    int member = buckets.member(start, rank);
    if (IntStream.range(start, start + size)
        .allMatch(each -> buckets.member(each, rank) == member)) {
      instance(
          priority, new Ternary<>(start, Buckets.COUNT - size), chain.spread().get(member), state);
    } else {
      cover(buckets, rank, start, size / 2, priority, state);
      cover(buckets, rank, start + size / 2, size / 2, priority, state);
    }
  }

  private void instance(
      int priority,
      @Nullable Ternary<Integer> buckets,
      Attachment attachment,
      InstanceState state) {
    add(
        priority,
        buckets,
        word.when(new ProxyOption.Instance(attachment), state),
        serve.apply(attachment));
  }

  private void add(
      int priority,
      @Nullable Ternary<Integer> buckets,
      @Nullable Ternary<Long> usable,
      ProxyChoiceTable.Action action) {
    ProxyChoiceTable.Key key = new ProxyChoiceTable.Key(proxy, argument(chain), buckets, usable);
    entries.add(entity(ProxyChoiceTable.entry(key, priority, action)));
  }
}
