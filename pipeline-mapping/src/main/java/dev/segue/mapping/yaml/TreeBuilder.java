package dev.segue.mapping.yaml;

import dev.segue.mapping.internal.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Builds the tree from the parser's events. The library's own composer recurses without a bound and
 * counts aliases rather than what they expand to, so it could enforce neither limit.
 */
final class TreeBuilder {
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

  private record Anchored(Tree tree, long size) {}

  private final String file;
  private final Parser parser;
  private final Consumer<Problem> errors;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private final Map<String, String> strings = new HashMap<>();
  private long written;
  private long expanded;
  private int lastLine = 1;

  private TreeBuilder(String file, String text, Consumer<Problem> errors) {
    LoadSettings settings =
        LoadSettings.builder()
            .setCodePointLimit(Integer.MAX_VALUE)
            // The reader copies an unfinished token on each refill, so refills must be few.
            .setBufferSize(Math.max(1024, text.length() / 8))
            .build();
    this.file = file;
    this.parser = new ParserImpl(settings, new StreamReader(settings, text));
    this.errors = errors;
  }

  /** Gives {@code errors} the problems that leave the rest readable, and throws on the others. */
  static Tree build(String file, String text, Consumer<Problem> errors)
      throws InvalidFileException {
    TreeBuilder builder = new TreeBuilder(file, text, errors);
    try {
      return builder.stream();
    } catch (MarkedYamlEngineException e) {
      throw refusal(SyntaxErrors.explain(file, text, e));
    } catch (YamlEngineException | IllegalArgumentException e) {
      // The scanner lets a NumberFormatException out of an escape such as "\Uffffffff".
      Position near = new Position(file, builder.lastLine, 1);
      throw refusal(near.error("this is not valid YAML: " + e.getMessage()));
    }
  }

  private static InvalidFileException refusal(Problem problem) {
    return new InvalidFileException(List.of(problem));
  }

  private Tree stream() throws InvalidFileException {
    Tree root = new Tree.Scalar(1, 1, null);
    parser.next();
    while (parser.next().getEventId() == Event.ID.DocumentStart) {
      Tree document = node(1);
      parser.next();
      if (!isNull(document)) {
        if (!isNull(root)) {
          throw refusal(at(document).error("a second YAML document starts here; join the two"));
        }
        root = document;
      }
    }
    return root;
  }

  private static boolean isNull(Tree tree) {
    return tree instanceof Tree.Scalar scalar && scalar.text() == null;
  }

  private Tree node(int depth) throws InvalidFileException {
    Event event = parser.next();
    Mark mark = event.getStartMark().orElseThrow();
    int line = mark.getLine() + 1;
    int column = mark.getColumn() + 1;
    lastLine = line;
    if (event instanceof AliasEvent alias) {
      return alias(alias.getAlias().getValue(), new Position(file, line, column));
    }
    long before = written + expanded;
    if (++written > YamlDocument.MAX_VALUES) {
      throw tooMuch(line, column, "the file has more than %,d values", YamlDocument.MAX_VALUES);
    }
    Tree tree;
    if (event instanceof ScalarEvent scalar) {
      tree = scalar(scalar, line, column);
    } else if (depth > YamlDocument.MAX_DEPTH) {
      throw tooMuch(line, column, "this is nested more than %d deep", YamlDocument.MAX_DEPTH);
    } else if (event.getEventId() == Event.ID.SequenceStart) {
      List<Tree> items = new ArrayList<>();
      while (!parser.checkEvent(Event.ID.SequenceEnd)) {
        items.add(node(depth + 1));
      }
      parser.next();
      tree = new Tree.Sequence(line, column, List.copyOf(items));
    } else {
      tree = new Tree.Pairs(line, column, pairs(depth));
    }
    ((NodeEvent) event)
        .getAnchor()
        .ifPresent(
            name -> anchors.put(name.getValue(), new Anchored(tree, written + expanded - before)));
    return tree;
  }

  private Tree scalar(ScalarEvent event, int line, int column) throws InvalidFileException {
    String text = event.getValue();
    if (text.length() > YamlDocument.MAX_SCALAR) {
      throw tooMuch(line, column, "this value has over %,d characters", YamlDocument.MAX_SCALAR);
    }
    if (text.indexOf(FileText.UNREADABLE) >= 0) {
      errors.accept(
          new Position(file, line, column)
              .error("this has a character that cannot be read; save the file as UTF-8"));
    }
    // A long value counts as several, so that aliases of it reach the limit sooner.
    written += text.length() / 64;
    boolean isNull = event.isPlain() && NULLS.contains(text);
    return new Tree.Scalar(line, column, isNull ? null : strings.computeIfAbsent(text, t -> t));
  }

  private Tree alias(String name, Position at) throws InvalidFileException {
    Anchored anchored = anchors.get(name);
    if (anchored == null) {
      throw refusal(
          at.error(
              "no anchor &"
                  + name
                  + " ends before this alias"
                  + Words.hint(name, anchors.keySet())));
    }
    expanded += anchored.size();
    if (expanded > YamlDocument.MAX_EXPANSION) {
      throw tooMuch(
          at.line(), at.column(), "aliases add more than %,d values", YamlDocument.MAX_EXPANSION);
    }
    return anchored.tree();
  }

  private List<Tree.Pair> pairs(int depth) throws InvalidFileException {
    Map<String, Tree.Pair> pairs = new LinkedHashMap<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      Tree key = node(depth + 1);
      Tree value = node(depth + 1);
      if (key instanceof Tree.Scalar scalar && scalar.text() != null) {
        String name = scalar.text().strip();
        Tree.Pair first = pairs.putIfAbsent(name, new Tree.Pair(name, scalar, value));
        if (first != null) {
          errors.accept(at(key).error(Mapping.duplicate(name, first)));
        }
      } else {
        errors.accept(at(key).error("a key must be a word"));
      }
    }
    parser.next();
    Tree.Pair merge = pairs.remove("<<");
    if (merge != null) {
      for (Tree source :
          merge.value() instanceof Tree.Sequence list ? list.items() : List.of(merge.value())) {
        if (source instanceof Tree.Pairs merged) {
          merged.pairs().forEach(pair -> pairs.putIfAbsent(pair.name(), pair));
        } else {
          errors.accept(
              at(merge.key()).error("'<<' takes the alias of a mapping, as in <<: *name"));
        }
      }
    }
    return List.copyOf(pairs.values());
  }

  private Position at(Tree tree) {
    return new Position(file, tree.line(), tree.column());
  }

  private InvalidFileException tooMuch(int line, int column, String what, int limit) {
    return refusal(
        new Position(file, line, column)
            .error(String.format(Locale.ROOT, what, limit) + ", which is the limit"));
  }
}
