package dev.segue.mapping.plan;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.protobuf.ByteString;
import dev.segue.mapping.internal.ProxyOption;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Attachment;
import java.util.List;

/**
 * Keeps marks in the metadata of a service's entry, which a switch stores and never reads. Each is
 * a line such as {@code drained gpu-1}. Instances go by name, since an edit of the file can move
 * their bits in the entry.
 */
final class MarkMetadata {
  private static final String DRAINED = "drained";

  private MarkMetadata() {}

  static ByteString write(List<ProxyOption> options, LiveState state) {
    StringBuilder text = new StringBuilder();
    for (ProxyOption option : options) {
      if (option instanceof ProxyOption.Instance instance) {
        Marks marks = state.marks(instance.attachment());
        if (marks.drained()) {
          text.append(line(DRAINED, instance.attachment())).append('\n');
        }
        if (marks.health() != Marks.Health.UP) {
          text.append(line(marks.health().name(), instance.attachment())).append('\n');
        }
      }
    }
    return ByteString.copyFromUtf8(text.toString());
  }

  /** Lines of any other form are ignored. */
  static Marks read(ByteString metadata, Attachment attachment) {
    List<String> lines = Splitter.on('\n').splitToList(metadata.toStringUtf8());
    Marks.Health health = Marks.Health.UP;
    for (Marks.Health each : Marks.Health.values()) {
      if (lines.contains(line(each.name(), attachment))) {
        health = each;
      }
    }
    return new Marks(lines.contains(line(DRAINED, attachment)), health);
  }

  private static String line(String mark, Attachment attachment) {
    return Ascii.toLowerCase(mark) + " " + attachment.instance();
  }
}
