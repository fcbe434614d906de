package dev.segue.mapping.generator;

import static dev.segue.mapping.generator.SourceFile.commas;
import static dev.segue.mapping.generator.SourceFile.lines;
import static java.util.stream.Collectors.joining;

import java.util.List;
import p4.config.v1.P4InfoOuterClass.Action;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Preamble;
import p4.config.v1.P4InfoOuterClass.Table;

/**
 * Writes {@code Actions}: a record for each action. It implements the {@code Action} type of each
 * table that lists it.
 */
final class ActionsSource {
  private ActionsSource() {}

  static SourceFile of(P4Info info) {
    return new SourceFile(
        "Actions",
        """
        /** The program's actions. */
        public final class Actions {
          private Actions() {}
        %s}
        """
            .formatted(
                info.getActionsList().stream()
                    .map(action -> "\n" + record(info, action).indent(2))
                    .collect(joining())));
  }

  static String className(Action action) {
    return JavaNames.type(action.getPreamble().getAlias());
  }

  private static String record(P4Info info, Action action) {
    Preamble preamble = action.getPreamble();
    List<P4Field> params =
        action.getParamsList().stream()
            .map(
                p ->
                    P4Field.of(
                        preamble, p.getId(), p.getName(), p.getBitwidth(), p.getAnnotationsList()))
            .toList();
    List<Table> tables =
        info.getTablesList().stream()
            .filter(
                table ->
                    table.getActionRefsList().stream()
                        .anyMatch(ref -> ref.getId() == preamble.getId()))
            .toList();
    return """
        public record %1$s(%2$s) implements %3$s {
          public static final int ID = %4$d;
          %9$s
          %5$s

          public %1$s {
            %6$s
          }

          static %1$s of(Action action) {
            return new %1$s(%7$s);
          }

          @Override
          public Action toProto() {
            return Action.newBuilder()
                .setActionId(ID)
                %8$s
                .build();
          }
        }
        """
        .formatted(
            className(action),
            commas(params, P4Field::component),
            tables.isEmpty()
                ? "P4Action"
                : commas(tables, table -> TableSource.className(table) + ".Action"),
            preamble.getId(),
            lines(params, 2, P4Field::declaration),
            lines(params, 4, P4Field::check),
            commas(params, p -> p.field() + ".param(action)"),
            lines(params, 8, p -> ".addParams(%s.param(this.%s))".formatted(p.field(), p.name())),
            lines(params, 2, P4Field::widthConstant));
  }
}
