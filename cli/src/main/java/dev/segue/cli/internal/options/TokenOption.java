package dev.segue.cli.internal.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.beust.jcommander.Parameter;
import dev.segue.cli.internal.commandline.CommandException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The status API's token. It is never passed as a flag's value, because any user can read that with
 * ps.
 */
final class TokenOption {
  private static final int MAX_LENGTH = 1024;

  @Parameter(
      names = "--token-file",
      placeholder = "FILE",
      description = "Holds the status API's token, as SEGUE_TOKEN may; needed beyond loopback")
  private @Nullable Path file;

  Optional<String> read() throws IOException {
    String token = System.getenv("SEGUE_TOKEN");
    if (file != null) {
      try (InputStream in = Files.newInputStream(file)) {
        token = new String(in.readNBytes(MAX_LENGTH + 1), UTF_8).replace("\ufeff", "");
      }
    } else if (token == null || token.isEmpty()) {
      return Optional.empty();
    }
    if (token.length() > MAX_LENGTH || !token.strip().matches("[!-~]+")) {
      throw CommandException.badInput(
          (file == null ? "SEGUE_TOKEN" : file)
              + " must hold one word of printable ASCII, of at most "
              + MAX_LENGTH
              + " characters");
    }
    return Optional.of(token.strip());
  }
}
