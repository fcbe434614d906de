package dev.segue.mapping.generator;

import static dev.segue.mapping.generator.SourceFile.lines;

import java.util.List;
import p4.config.v1.P4InfoOuterClass.Action;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Table;

/**
 * Writes a table's visitor: an interface with one method for each action. Java 17 cannot check that
 * a chain of {@code instanceof} covers a sealed type, but it does check that an interface is
 * implemented in full.
 */
final class VisitorSource {
  private VisitorSource() {}

  static SourceFile of(P4Info info, Table table) {
    String alias = table.getPreamble().getAlias();
    String className = JavaNames.type(alias) + "Visitor";
    List<Action> actions = TableSource.actionsOf(info, table);
    return new SourceFile(
        SourceFile.INTERNAL_PACKAGE,
        className,
        """
        /** Handles every action of the table %2$s. */
        public interface %1$s<R> {
          %4$s

          /** Calls the method for this action. */
          default R visit(%3$s.Action action) {
            %5$s
            throw new NullPointerException("action"); // The type is sealed, so only null gets here.
          }
        }
        """
            .formatted(
                className,
                alias,
                TableSource.className(table),
                lines(actions, 2, action -> fill("R %s(Actions.%s action);", action)),
                lines(
                    actions,
                    4,
                    action ->
                        fill("if (action instanceof Actions.%2$s it) return %1$s(it);", action))));
  }

  /** Fills a template with the names of the action's method and record. */
  private static String fill(String template, Action action) {
    return template.formatted(
        JavaNames.member(action.getPreamble().getAlias()), ActionsSource.className(action));
  }
}
