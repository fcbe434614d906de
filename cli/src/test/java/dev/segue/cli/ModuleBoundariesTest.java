package dev.segue.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The table of modules in docs/architecture.md. */
class ModuleBoundariesTest {
  private static final String[] FILE_PACKAGES = {inside("mapping.file"), inside("mapping.yaml")};

  private static JavaClasses product;

  @BeforeAll
  static void importProduct() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    product =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.segue");
  }

  @ParameterizedTest(name = "{0} uses at most {1}")
  @CsvSource({
    "p4src, p4src",
    "p4rt, p4rt",
    "packets, packets",
    "mapping.bindings, mapping.bindings packets",
    "mapping, mapping p4src p4rt packets",
    "refswitch, refswitch mapping.bindings p4src packets",
    "controller, controller mapping p4src p4rt packets",
    "simulator, simulator controller refswitch mapping p4src p4rt packets",
    "conformance, conformance simulator controller refswitch mapping p4src p4rt packets",
    "verifier, verifier simulator controller refswitch mapping packets",
  })
  void moduleUsesOnlyWhatLiesBelowIt(String module, String allowed) {
    String[] packages =
        Arrays.stream(allowed.split(" ")).map(ModuleBoundariesTest::inside).toArray(String[]::new);
    classes()
        .that()
        .resideInAPackage(inside(module))
        .should()
        .onlyDependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage(packages)
                .or(JavaClass.Predicates.resideOutsideOfPackage("dev.segue..")))
        .check(product);
  }

  @Test
  void rulesAndPlansKnowNoYaml() {
    noClasses()
        .that()
        .resideInAPackage(inside("mapping"))
        .and()
        .resideOutsideOfPackages(FILE_PACKAGES)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(FILE_PACKAGES)
        .check(product);
  }

  /** The exceptions have released signatures that name a file or its errors. */
  @Test
  void theControllerKnowsNoYaml() {
    noClasses()
        .that()
        .resideInAPackage(inside("controller"))
        .and()
        .haveNameNotMatching(".*\\.(Reloader|RefusedException|StatusServer)(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(FILE_PACKAGES)
        .check(product);
  }

  @Test
  void theControllersPartsFormNoCycle() {
    slices()
        .matching("dev.segue.controller.internal.(*)..")
        .should()
        .beFreeOfCycles()
        .check(product);
  }

  @Test
  void protocolsOwnNoThreadsOrSockets() {
    noClasses()
        .that()
        .resideInAnyPackage(
            inside("controller.bfd"),
            inside("controller.policy"),
            inside("controller.probing"),
            inside("controller.relay"),
            inside("refswitch.pipeline"))
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.lang\\.Thread|.*\\.Executors|java\\.net\\..*Socket|io\\.grpc\\..*")
        .check(product);
  }

  private static String inside(String module) {
    return "dev.segue." + module + "..";
  }
}
