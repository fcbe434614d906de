package dev.segue.packets.wire;

import static dev.segue.packets.wire.Bytes.Builder.fit;

import java.util.ArrayList;
import java.util.List;

/** A label stack (RFC 3032), top first, and what it carries. */
public record Mpls(List<Entry> stack, Bytes payload) {
  /** One entry of the stack. The bottom-of-stack bit follows from its place. */
  public record Entry(int label, int trafficClass, int ttl) {}

  public Mpls {
    if (stack.isEmpty()) {
      throw new IllegalArgumentException("a label stack needs at least one label");
    }
    stack = List.copyOf(stack);
  }

  public static Mpls of(List<Integer> labels, int ttl, Bytes payload) {
    return new Mpls(labels.stream().map(label -> new Entry(label, 0, ttl)).toList(), payload);
  }

  public static Mpls parse(Bytes bytes) {
    List<Entry> stack = new ArrayList<>();
    int at = 0;
    int word;
    do {
      word = bytes.require(at + 4, "the label stack").i32(at);
      stack.add(new Entry(word >>> 12, (word >> 9) & 7, word & 0xff));
      at += 4;
    } while ((word & 0x100) == 0);
    return new Mpls(stack, bytes.skip(at));
  }

  public List<Integer> labels() {
    return stack.stream().map(Entry::label).toList();
  }

  public Bytes bytes() {
    Bytes.Builder out = new Bytes.Builder();
    for (int i = 0; i < stack.size(); i++) {
      Entry entry = stack.get(i);
      int bottom = i == stack.size() - 1 ? 0x100 : 0;
      out.i32(
          (fit(entry.label, 20) << 12)
              | (fit(entry.trafficClass, 3) << 9)
              | bottom
              | fit(entry.ttl, 8));
    }
    return out.bytes(payload).build();
  }
}
