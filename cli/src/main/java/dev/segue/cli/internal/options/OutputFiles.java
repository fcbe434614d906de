package dev.segue.cli.internal.options;

import static dev.segue.cli.internal.commandline.CommandException.badInput;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the files that options name before a run, which may take minutes. */
public final class OutputFiles {
  private OutputFiles() {}

  /** The file, if it can be written. Null stays null. */
  public static @Nullable Path writable(String option, @Nullable String name) {
    if (name == null) {
      return null;
    }
    Path file = Path.of(name);
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null
        || Files.isDirectory(file)
        || !Files.isDirectory(folder)
        || !Files.isWritable(Files.exists(file) ? file : folder)) {
      throw badInput(
          "cannot write " + file + "; give " + option + " a file in a folder that exists");
    }
    return file;
  }

  /** Refuses to let one of a command's files overwrite another. Nulls are left out. */
  public static void requireDistinct(@Nullable Path... files) throws IOException {
    List<Path> seen = new ArrayList<>();
    for (Path file : Stream.of(files).filter(Objects::nonNull).toList()) {
      for (Path other : seen) {
        if (isSame(file, other)) {
          throw badInput(
              "writing " + file + " would overwrite " + other + "; give it another name");
        }
      }
      seen.add(file);
    }
  }

  private static boolean isSame(Path a, Path b) throws IOException {
    return a.toAbsolutePath().normalize().equals(b.toAbsolutePath().normalize())
        || (Files.exists(a) && Files.exists(b) && Files.isSameFile(a, b));
  }

  /** Makes a folder, if it is not there. */
  public static Path folder(String option, String name) {
    try {
      Path folder = Files.createDirectories(Path.of(name));
      if (Files.isWritable(folder)) {
        return folder;
      }
    } catch (IOException e) {
      // It is reported below, as a folder that may not be written is.
    }
    throw badInput("cannot write in " + name + "; give " + option + " a folder");
  }
}
