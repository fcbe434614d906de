package dev.segue.cli;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

final class CliPackagesTest {
  @Test
  void eachPackageUsesOnlyThoseBelowIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("main")
        .definedBy("dev.segue.cli")
        .layer("commands")
        .definedBy("dev.segue.cli.internal.commands")
        .layer("options")
        .definedBy("dev.segue.cli.internal.options")
        .layer("commandline")
        .definedBy("dev.segue.cli.internal.commandline")
        .layer("output")
        .definedBy("dev.segue.cli.internal.output")
        .whereLayer("commands")
        .mayOnlyAccessLayers("options", "commandline", "output")
        .whereLayer("options")
        .mayOnlyAccessLayers("commandline", "output")
        .whereLayer("commandline")
        .mayOnlyAccessLayers("output")
        .whereLayer("output")
        .mayNotAccessAnyLayer()
        .check(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("dev.segue.cli"));
  }
}
