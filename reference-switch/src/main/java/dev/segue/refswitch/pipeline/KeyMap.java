package dev.segue.refswitch.pipeline;

import dev.segue.packets.address.Ip6Address;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** A hash map whose key is up to 256 bits in four longs, so that a lookup allocates nothing. */
final class KeyMap<V> {
  /** A key, for updates. */
  record Key(long a, long b, long c, long d) {
    static Key of(long value) {
      return new Key(value, 0, 0, 0);
    }

    static Key of(Ip6Address address) {
      return of(address, Ip6Address.UNSPECIFIED);
    }

    static Key of(Ip6Address first, Ip6Address second) {
      return new Key(first.high(), first.low(), second.high(), second.low());
    }
  }

  private static final class Node<V> {
    final long a;
    final long b;
    final long c;
    final long d;
    final V value;
    @Nullable Node<V> next;

    Node(Key key, V value) {
      a = key.a;
      b = key.b;
      c = key.c;
      d = key.d;
      this.value = value;
    }

    boolean is(long a, long b, long c, long d) {
      return ((this.a ^ a) | (this.b ^ b) | (this.c ^ c) | (this.d ^ d)) == 0;
    }
  }

  // Random, because the relay's keys are addresses that a sender could choose to collide.
  private static final long SEED_A = ThreadLocalRandom.current().nextLong();
  private static final long SEED_B = ThreadLocalRandom.current().nextLong();
  private static final long SEED_C = ThreadLocalRandom.current().nextLong();
  private static final long SEED_D = ThreadLocalRandom.current().nextLong();

  private @Nullable Node<V>[] buckets = newBuckets(16);
  private int size;

  @Nullable V get(long a, long b, long c, long d) {
    for (Node<V> node = buckets[bucket(a, b, c, d)]; node != null; node = node.next) {
      if (node.is(a, b, c, d)) {
        return node.value;
      }
    }
    return null;
  }

  /** Whether the key is new. */
  boolean put(Key key, V value) {
    boolean replaced = remove(key);
    if (++size > buckets.length / 2) {
      grow();
    }
    link(new Node<>(key, value));
    return !replaced;
  }

  /** Whether the key was there. */
  boolean remove(Key key) {
    int bucket = bucket(key.a, key.b, key.c, key.d);
    Node<V> previous = null;
    for (Node<V> node = buckets[bucket]; node != null; node = node.next) {
      if (node.is(key.a, key.b, key.c, key.d)) {
        if (previous == null) {
          buckets[bucket] = node.next;
        } else {
          previous.next = node.next;
        }
        size--;
        return true;
      }
      previous = node;
    }
    return false;
  }

  private void grow() {
    @Nullable Node<V>[] old = buckets;
    buckets = newBuckets(2 * old.length);
    for (Node<V> first : old) {
      Node<V> node = first;
      while (node != null) {
        Node<V> next = node.next;
        link(node);
        node = next;
      }
    }
  }

  private void link(Node<V> node) {
    int bucket = bucket(node.a, node.b, node.c, node.d);
    node.next = buckets[bucket];
    buckets[bucket] = node;
  }

  private int bucket(long a, long b, long c, long d) {
    long mixed = mix(a ^ SEED_A, b ^ SEED_B) + mix(c ^ SEED_C, d ^ SEED_D);
    return (int) (mixed ^ (mixed >>> 32)) & (buckets.length - 1);
  }

  private static long mix(long x, long y) {
    return Math.multiplyHigh(x, y) ^ (x * y);
  }

  @SuppressWarnings("unchecked") // Java has no arrays of a generic type.
  private static <V> @Nullable Node<V>[] newBuckets(int count) {
    return (Node<V>[]) new Node<?>[count];
  }
}
