package dev.segue.mapping.yaml;

import com.google.common.collect.ImmutableList;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A YAML file being read. Its {@link Value}s report what is wrong with them here and carry on, so
 * that one run lists every error. Not thread-safe.
 */
public final class YamlDocument {
  static final int MAX_BYTES = 32 << 20;
  static final int MAX_DEPTH = 32;
  static final int MAX_VALUES = 4_000_000;
  static final int MAX_EXPANSION = 2_000_000;
  static final int MAX_SCALAR = 200_000;

  private final String file;
  private final Set<Problem> errors = new LinkedHashSet<>();
  private final Set<Problem> warnings = new LinkedHashSet<>();
  private final Tree root;
  private int reported;

  private YamlDocument(String file, String text) throws InvalidFileException {
    this.file = file;
    this.root = TreeBuilder.build(file, FileText.clean(text), errors::add);
  }

  /** Throws when the file is unreadable, over a limit, or not YAML. */
  public static YamlDocument read(Path path) throws InvalidFileException {
    String why;
    try (InputStream in = Files.newInputStream(path)) {
      return parse(path.toString(), in.readNBytes(MAX_BYTES + 1));
    } catch (NoSuchFileException e) {
      why = "there is no such file";
    } catch (AccessDeniedException e) {
      why = "permission to read it is denied";
    } catch (IOException e) {
      why =
          Files.isDirectory(path)
              ? "it is a folder; name a file"
              : "cannot read it: " + e.getMessage();
    }
    throw new InvalidFileException(List.of(new Position(path.toString(), 0, 0).error(why)));
  }

  /** Reads UTF-8, UTF-16 or UTF-32. {@code file} is the name that problems show. */
  public static YamlDocument parse(String file, byte[] bytes) throws InvalidFileException {
    checkSize(file, bytes.length);
    return new YamlDocument(file, FileText.decode(bytes));
  }

  public static YamlDocument parse(String file, String text) throws InvalidFileException {
    checkSize(file, text.length());
    return new YamlDocument(file, text);
  }

  private static void checkSize(String file, int size) throws InvalidFileException {
    if (size > MAX_BYTES) {
      String message = "the file is over " + (MAX_BYTES >> 20) + " MiB, which is the limit";
      throw new InvalidFileException(List.of(new Position(file, 1, 1).error(message)));
    }
  }

  public Value root() {
    return new Value(this, "the file", root, root);
  }

  /** Grows with each error, so a reader can tell whether a part that it read had one. */
  public int errorCount() {
    return reported;
  }

  public void throwIfErrors() throws InvalidFileException {
    if (!errors.isEmpty()) {
      throw new InvalidFileException(ImmutableList.sortedCopyOf(Problem.IN_FILE_ORDER, errors));
    }
  }

  /** In the file's order. */
  public ImmutableList<Problem> warnings() {
    return ImmutableList.sortedCopyOf(Problem.IN_FILE_ORDER, warnings);
  }

  Position position(Tree tree) {
    return new Position(file, tree.line(), tree.column());
  }

  void report(Problem problem) {
    if (problem.severity() == Problem.Severity.ERROR) {
      reported++;
      errors.add(problem);
    } else {
      warnings.add(problem);
    }
  }

  /** A suggestion costs a pass over the candidates, so a file full of errors gets only some. */
  boolean stillSuggests() {
    return reported < 100;
  }
}
