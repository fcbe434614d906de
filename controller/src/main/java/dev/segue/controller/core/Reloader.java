package dev.segue.controller.core;

import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Reads a controller's network file again.
 *
 * <p>This is a thin adapter from the file to {@link Controller#reload}, which knows only the model.
 * It lives here, and names the file reader's types, because its signatures have been released.
 */
public final class Reloader {
  private final Controller controller;
  private final Path file;
  private final UnaryOperator<Network> adapt;
  private final Consumer<Network> applied;

  public Reloader(Controller controller, Path file) {
    this(controller, file, UnaryOperator.identity(), network -> {});
  }

  /**
   * For switches that stand in for the file's own.
   *
   * @param adapt gives the network that they should run, or throws {@link RefusedException}
   * @param applied is given each network that the controller has taken
   */
  public Reloader(
      Controller controller, Path file, UnaryOperator<Network> adapt, Consumer<Network> applied) {
    this.controller = controller;
    this.file = file;
    this.adapt = adapt;
    this.applied = applied;
  }

  /**
   * Applies the file as it is now, or with {@code dryRun} only says what that would write.
   *
   * @throws InvalidFileException if the file is bad or its switches cannot take it; the old network
   *     keeps running
   */
  public synchronized Change reload(boolean dryRun) throws InvalidFileException {
    try {
      return apply(NetworkFile.read(file), dryRun);
    } catch (InvalidFileException e) {
      if (!dryRun) {
        controller.noteRefusedReload(String.valueOf(e.getMessage()).replace("\n", "; "));
      }
      throw e;
    }
  }

  private Change apply(NetworkFile read, boolean dryRun) throws InvalidFileException {
    try {
      Network network = adapt.apply(read.network());
      if (dryRun) {
        return controller.preview(network);
      }
      Change change = controller.reload(network);
      applied.accept(network);
      return change;
    } catch (RefusedException e) {
      throw e.in(read);
    }
  }
}
