package dev.segue.mapping.generator;

import static dev.segue.mapping.generator.SourceFile.commas;
import static dev.segue.mapping.generator.SourceFile.lines;

import java.util.List;
import java.util.Set;
import p4.config.v1.P4InfoOuterClass.Action;
import p4.config.v1.P4InfoOuterClass.ActionRef;
import p4.config.v1.P4InfoOuterClass.MatchField;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Table;

/** Writes a table's class. It has only the methods that make sense for that table. */
final class TableSource {
  /** A key field. {@code kind} completes the names of the methods of {@code Matches}. */
  private record KeyField(P4Field value, String kind) {
    static KeyField of(Table table, MatchField field) {
      P4Field value =
          P4Field.of(
              table.getPreamble(),
              field.getId(),
              field.getName(),
              field.getBitwidth(),
              field.getAnnotationsList());
      return new KeyField(
          value,
          switch (field.getMatchType()) {
            case EXACT, TERNARY, OPTIONAL, RANGE -> JavaNames.type(field.getMatchType().name());
            case LPM -> value.boxed().startsWith("Ip") ? "Prefix" : "Lpm";
            default ->
                throw new IllegalArgumentException(
                    "%s.%s has the unknown match kind %s"
                        .formatted(value.owner(), field.getName(), field.getOtherMatchType()));
          });
    }

    String component() {
      String type =
          switch (kind) {
            case "Exact" -> value.type();
            case "Prefix" -> "IpPrefix";
            case "Lpm" -> "Lpm<" + value.boxed() + ">";
            case "Optional" -> "@Nullable " + value.boxed();
            default -> "@Nullable " + kind + "<" + value.boxed() + ">";
          };
      return type + " " + value.name();
    }

    String check() {
      return kind.equals("Exact")
          ? value.check()
          : "%s = Matches.check%s(%s, %1$s);".formatted(value.name(), kind, value.field());
    }

    String add() {
      return "Matches.add%s(entry, %s, key.%s());".formatted(kind, value.field(), value.name());
    }

    String read() {
      return "Matches.read%s(entry, %s)".formatted(kind, value.field());
    }

    boolean needsPriority() {
      return Set.of("Ternary", "Optional", "Range").contains(kind);
    }
  }

  private final Table table;
  private final List<KeyField> key;
  private final List<String> actions;
  private final boolean prioritized;

  TableSource(P4Info info, Table table) {
    this.table = table;
    key = table.getMatchFieldsList().stream().map(field -> KeyField.of(table, field)).toList();
    prioritized = key.stream().anyMatch(KeyField::needsPriority);
    actions =
        actionsOf(info, table).stream()
            .map(action -> "Actions." + ActionsSource.className(action))
            .toList();
  }

  static List<Action> actionsOf(P4Info info, Table table) {
    List<Integer> ids = table.getActionRefsList().stream().map(ActionRef::getId).toList();
    return info.getActionsList().stream()
        .filter(action -> ids.contains(action.getPreamble().getId()))
        .toList();
  }

  static String className(Table table) {
    return JavaNames.type(table.getPreamble().getAlias()) + "Table";
  }

  SourceFile source() {
    String body =
        """
        /** The table %2$s. */
        public final class %1$s {
          public static final int ID = %3$d;
          public static final String NAME = "%2$s";
          public static final int SIZE = %4$d;
          %16$s
          %5$s

          private %1$s() {}

          public sealed interface Action extends P4Action permits %6$s {}

          public record Key(%7$s) {
            public Key {
              %8$s
            }
          }
        %9$s
          /** An entry without an action, to delete or read by. */
          public static TableEntry match(%10$s) {
            return start(%11$s).build();
          }

          public static Key key(TableEntry entry) {
            Entries.requireTable(entry, ID, NAME);
            return new Key(%12$s);
          }

          public static Action action(TableEntry entry) {
            return Entries.action(entry, %1$s::decode);
          }

          public static List<Weighted<Action>> actions(TableEntry entry) {
            return Entries.actions(entry, %1$s::decode);
          }

          private static TableEntry.Builder start(%10$s) {
            TableEntry.Builder entry = TableEntry.newBuilder().setTableId(ID);
            %13$s
            return entry%14$s;
          }

          private static Action decode(P4RuntimeOuterClass.Action action) {
            return switch (action.getActionId()) {
              %15$s
              default -> throw new IllegalArgumentException(NAME + " has no action " + action.getActionId());
            };
          }
        }
        """
            .formatted(
                className(table),
                table.getPreamble().getAlias(),
                table.getPreamble().getId(),
                table.getSize(),
                lines(key, 2, field -> field.value().declaration()),
                String.join(", ", actions),
                commas(key, KeyField::component),
                lines(key, 6, KeyField::check),
                builders().indent(2),
                keyParameters(),
                keyArguments(),
                commas(key, KeyField::read),
                lines(key, 4, KeyField::add),
                prioritized ? ".setPriority(Entries.priority(priority))" : "",
                lines(actions, 6, action -> "case %s.ID -> %1$s.of(action);".formatted(action)),
                lines(key, 2, field -> field.value().widthConstant()));
    return new SourceFile(className(table), body);
  }

  private String builders() {
    StringBuilder methods = new StringBuilder();
    boolean indirect = table.getImplementationId() != 0;
    if (!table.getIsConstTable() && !key.isEmpty()) {
      if (indirect) {
        methods.append(
            entryMethods(
                "List<? extends Weighted<? extends Action>> actions", "Entries.oneShot(actions)"));
        methods.append(
            entryMethods("Action action", "Entries.oneShot(List.of(new Weighted<>(action, 1)))"));
      } else {
        methods.append(entryMethods("Action action", "Entries.direct(action)"));
      }
    }
    if (table.getConstDefaultActionId() == 0 && !indirect) {
      methods.append(
          """

          public static TableEntry defaultEntry(Action action) {
            return TableEntry.newBuilder().setTableId(ID).setIsDefaultAction(true).setAction(Entries.direct(action)).build();
          }
          """);
    }
    return methods.toString();
  }

  private String entryMethods(String parameter, String action) {
    String method =
        """

        public static TableEntry entry(%s, %s%s) {
          return start(%s).setAction(%s)%s.build();
        }
        """;
    String plain = method.formatted(keyParameters(), parameter, "", keyArguments(), action, "");
    if (table.getIdleTimeoutBehavior() == Table.IdleTimeoutBehavior.NO_TIMEOUT) {
      return plain;
    }
    return plain
        + method.formatted(
            keyParameters(),
            parameter,
            ", Duration idle",
            keyArguments(),
            action,
            ".setIdleTimeoutNs(Entries.nanos(idle))");
  }

  private String keyParameters() {
    return prioritized ? "Key key, int priority" : "Key key";
  }

  private String keyArguments() {
    return prioritized ? "key, priority" : "key";
  }
}
