package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.TreeMultimap;
import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.InstanceofCheck;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Peer;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Java 17 does not check that a chain of {@code instanceof} covers a sealed type. These tests leave
 * such chains only in {@code match} methods, and check that each of those covers its type.
 */
final class SealedTypesTest {
  /** The generated visitors of the tables' actions cover their types by construction. */
  private static final String MATCH_METHOD =
      ".*(Cases\\.match|bindings\\.internal\\.\\w+Visitor\\.visit)\\(.*";

  /** These can gain no subtype: IP has two versions, and YAML has three kinds of node. */
  private static final ImmutableSet<String> CLOSED =
      ImmutableSet.of("IpAddress", "IpPacket", "Tree");

  private static JavaClasses product;

  @BeforeAll
  static void importProduct() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    product =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.segue");
  }

  @Test
  void onlyMatchMethodsTellSubtypesApart() {
    assertWithMessage("Use an exhaustive match, as docs/architecture.md describes")
        .that(chainsIn(product))
        .isEmpty();
  }

  @Test
  void aChainOutsideAMatchMethodIsFound() {
    assertThat(chainsIn(new ClassFileImporter().importClasses(Forgetful.class)))
        .containsExactly("SealedTypesTest$Forgetful.describe tests for [OfHost, OfLink]");
  }

  /** Even one test treats a new behavior as whatever its else-branch means. */
  @Test
  void onlyMatchMethodsTestForABehavior() {
    assertWithMessage("Ask Behaviors, or use Cases.match")
        .that(
            outsideMatches(product)
                .flatMap(unit -> unit.getInstanceofChecks().stream())
                .filter(
                    check ->
                        check.getRawType().getName().startsWith(Behavior.class.getName() + "$"))
                .map(InstanceofCheck::getSourceCodeLocation)
                .toList())
        .isEmpty();
  }

  @Test
  void everyMatchMethodHasACaseForEachSubtype() {
    List<Method> matches =
        product.stream()
            .filter(type -> type.getSimpleName().endsWith("Cases"))
            .flatMap(type -> Arrays.stream(type.reflect().getDeclaredMethods()))
            .filter(method -> method.getName().equals("match"))
            .toList();
    assertThat(matches).isNotEmpty();
    for (Method match : matches) {
      assertWithMessage("The cases of %s", match)
          .that(
              Arrays.stream(match.getGenericParameterTypes())
                  .skip(1)
                  .map(function -> ((ParameterizedType) function).getActualTypeArguments()[0])
                  .toList())
          .containsExactlyElementsIn(leavesOf(match.getParameterTypes()[0]).toList());
    }
  }

  private static Stream<Class<?>> leavesOf(Class<?> type) {
    return type.isSealed()
        ? Arrays.stream(type.getPermittedSubclasses()).flatMap(SealedTypesTest::leavesOf)
        : Stream.of(type);
  }

  private static Stream<JavaCodeUnit> outsideMatches(JavaClasses classes) {
    return classes.stream()
        .flatMap(type -> type.getCodeUnits().stream())
        .filter(unit -> !unit.getFullName().matches(MATCH_METHOD));
  }

  /** The methods that test for several subtypes of one sealed type. */
  private static List<String> chainsIn(JavaClasses classes) {
    List<String> chains = new ArrayList<>();
    for (JavaCodeUnit unit : outsideMatches(classes).toList()) {
      SetMultimap<String, String> tested = TreeMultimap.create();
      for (InstanceofCheck check : unit.getInstanceofChecks()) {
        Class<?> subtype = check.getRawType().reflect();
        Arrays.stream(subtype.getInterfaces())
            .filter(parent -> parent.isSealed() && !CLOSED.contains(parent.getSimpleName()))
            .forEach(parent -> tested.put(parent.getName(), subtype.getSimpleName()));
      }
      String owner = unit.getOwner().getName().replaceFirst(".*\\.", "");
      tested.asMap().values().stream()
          .filter(subtypes -> subtypes.size() > 1)
          .distinct()
          .forEach(subtypes -> chains.add(owner + "." + unit.getName() + " tests for " + subtypes));
    }
    return chains;
  }

  static final class Forgetful {
    private Forgetful() {}

    static String describe(Peer peer) {
      return peer instanceof Peer.OfLink ? "link" : peer instanceof Peer.OfHost ? "host" : "";
    }
  }
}
