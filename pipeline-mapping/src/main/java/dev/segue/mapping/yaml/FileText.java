package dev.segue.mapping.yaml;

import com.google.common.base.CharMatcher;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Turns a file's bytes into text, however an editor saved them. */
final class FileText {
  /** Stands for what could not be decoded, which does no harm in a comment. */
  static final char UNREADABLE = '\ufffd';

  private FileText() {}

  /** Detects the encoding as YAML 1.2, section 5.2 does: by a mark, or by where the zeros are. */
  static String decode(byte[] bytes) {
    int[] b = new int[4];
    Arrays.setAll(b, i -> i < bytes.length ? bytes[i] & 0xff : -1);
    Charset charset = StandardCharsets.UTF_8;
    if (b[0] == 0 && b[1] == 0) {
      charset = Charset.forName("UTF-32BE");
    } else if (b[2] == 0 && b[3] == 0) {
      charset = Charset.forName("UTF-32LE");
    } else if (b[0] == 0 || (b[0] == 0xfe && b[1] == 0xff)) {
      charset = StandardCharsets.UTF_16BE;
    } else if (b[1] == 0 || (b[0] == 0xff && b[1] == 0xfe)) {
      charset = StandardCharsets.UTF_16LE;
    }
    return new String(bytes, charset);
  }

  /**
   * Drops byte-order marks and DOS's end-of-file mark, undoes the no-break spaces that come with
   * text pasted from a web page, and marks what YAML would refuse.
   */
  static String clean(String text) {
    String plain =
        CharMatcher.anyOf("\u001a\u0000")
            .trimTrailingFrom(CharMatcher.is('\ufeff').trimLeadingFrom(text))
            .replace("\r\n", "\n")
            .replace('\r', '\n')
            .replace('\u00a0', ' ');
    char[] clean = plain.toCharArray();
    for (int i = 0; i < clean.length; i++) {
      if (clean[i] < ' ' || clean[i] > '~') {
        int c = Character.codePointAt(clean, i);
        if (Character.isSupplementaryCodePoint(c)) {
          i++;
        } else if (c == 0x85 || !StreamReader.isPrintable(c)) {
          // U+0085 is a code page's ellipsis more often than a line break.
          clean[i] = UNREADABLE;
        }
      }
    }
    return new String(clean);
  }
}
