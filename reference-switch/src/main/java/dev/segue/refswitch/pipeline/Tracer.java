package dev.segue.refswitch.pipeline;

import com.google.common.base.CaseFormat;
import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.bindings.Ternary;
import dev.segue.packets.wire.Bytes;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Collects the {@link Trace} of the packet being processed. */
final class Tracer {
  private final Consumer<Trace> listener;
  private final List<Trace.Step> steps = new ArrayList<>();
  private int port;
  private Bytes frame = Bytes.EMPTY;

  Tracer(Consumer<Trace> listener) {
    this.listener = listener;
  }

  void start(Pass pass) {
    steps.clear();
    port = pass.ingressPort;
    frame = arrived(pass.packet);
  }

  void nextPass(Pass pass) {
    steps.add(new Trace.NextPass(arrived(pass.packet)));
  }

  void add(Trace.Lookup lookup) {
    steps.add(lookup);
  }

  static Trace.Lookup hit(Table.Binding<?, ?> table, TableEntry entry) {
    return new Trace.Lookup(table.name(), Optional.of(entry), text(table, entry));
  }

  static Trace.Lookup miss(Table.Binding<?, ?> table) {
    return new Trace.Lookup(table.name(), Optional.empty(), "miss");
  }

  void finish(Pass pass, boolean sent) {
    listener.accept(new Trace(port, frame, steps, outcome(pass, sent)));
  }

  private static Trace.Outcome outcome(Pass pass, boolean sent) {
    Optional<PuntReason> punt = Optional.of(pass.punt).filter(reason -> reason != PuntReason.NONE);
    if (sent) {
      return new Trace.Sent(
          pass.port, Bytes.of(pass.packet.data, pass.packet.start, pass.packet.length));
    } else if (pass.drop != DropReason.NONE) {
      return new Trace.Dropped(pass.drop, punt);
    }
    return punt.isPresent() ? new Trace.Punted(pass.punt) : new Trace.Consumed();
  }

  private static Bytes arrived(PacketBuffer packet) {
    return Bytes.of(packet.frame, packet.frameStart, packet.frameLength);
  }

  private static String text(Table.Binding<?, ?> table, TableEntry entry) {
    Record action = (Record) table.action().apply(entry);
    String name =
        CaseFormat.UPPER_CAMEL.to(CaseFormat.LOWER_UNDERSCORE, action.getClass().getSimpleName());
    return fields(table.key().apply(entry)) + " -> " + name + "(" + fields(action) + ")";
  }

  private static long bits(Object value) {
    return value instanceof Integer narrow ? Integer.toUnsignedLong(narrow) : (Long) value;
  }

  /** Leaves out wildcards, flags that are off, and segment lists, which the frame shows. */
  private static String fields(Record fields) {
    StringJoiner text = new StringJoiner(" ");
    for (RecordComponent component : fields.getClass().getRecordComponents()) {
      String name = CaseFormat.LOWER_CAMEL.to(CaseFormat.LOWER_UNDERSCORE, component.getName());
      Object value = read(fields, component);
      if (value instanceof Boolean on) {
        if (on) {
          text.add(name);
        }
      } else if (value instanceof Ternary<?> ternary) {
        text.add(String.format("%s=%#x&%#x", name, bits(ternary.value()), bits(ternary.mask())));
      } else if (value != null && !(value instanceof ByteString)) {
        text.add(name + "=" + value);
      }
    }
    return text.toString();
  }

  private static @Nullable Object read(Record fields, RecordComponent component) {
    try {
      return component.getAccessor().invoke(fields);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the bindings' records are public", e);
    }
  }
}
