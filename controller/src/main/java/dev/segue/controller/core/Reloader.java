package dev.segue.controller.core;

import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.yaml.InvalidFileException;
import java.nio.file.Path;

/** Reads a controller's network file again. */
public final class Reloader {
  private final Controller controller;
  private final Path file;

  public Reloader(Controller controller, Path file) {
    this.controller = controller;
    this.file = file;
  }

  /**
   * Applies the file as it is now, or with {@code dryRun} only says what that would write.
   *
   * @throws InvalidFileException if the file is bad or its switches cannot take it; the old network
   *     keeps running
   */
  public synchronized Change reload(boolean dryRun) throws InvalidFileException {
    try {
      NetworkFile read = NetworkFile.read(file);
      try {
        return dryRun ? controller.preview(read.network()) : controller.reload(read.network());
      } catch (RefusedException e) {
        throw e.in(read);
      }
    } catch (InvalidFileException e) {
      if (!dryRun) {
        controller.noteRefusedReload(String.valueOf(e.getMessage()).replace("\n", "; "));
      }
      throw e;
    }
  }
}
