package dev.segue.cli.internal.output;

import com.google.common.base.Strings;

/** ANSI colours, for a terminal whose user has not set NO_COLOR. */
record AnsiColors(boolean enabled) {
  static AnsiColors of(Terminal terminal) {
    return new AnsiColors(
        terminal.interactive()
            && Strings.isNullOrEmpty(System.getenv("NO_COLOR"))
            && !"dumb".equals(System.getenv("TERM")));
  }

  String bold(String text) {
    return styled(1, text);
  }

  String dim(String text) {
    return styled(2, text);
  }

  String red(String text) {
    return styled(31, text);
  }

  String green(String text) {
    return styled(32, text);
  }

  String yellow(String text) {
    return styled(33, text);
  }

  private String styled(int code, String text) {
    return enabled ? "\033[" + code + "m" + text + "\033[0m" : text;
  }
}
