package dev.segue.compatibility;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.cmp.JarArchiveComparatorOptions.ClassPathMode;
import japicmp.config.Options;
import japicmp.model.AccessModifier;
import japicmp.model.JApiBehavior;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiParameter;
import japicmp.output.OutputFilter;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javassist.ClassPool;
import javassist.CtClass;
import javassist.Modifier;
import javassist.NotFoundException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares a release's classes with today's by japicmp, whichever of Segue's jars holds them. */
class JavaApiTest {
  @ParameterizedTest
  @MethodSource("dev.segue.compatibility.Release#all")
  void publicMembersStayBinaryAndSourceCompatible(Release release, @TempDir Path folder)
      throws Exception {
    Requirements.assume(
        Files.isDirectory(release.built("lib")),
        "segue.releases",
        "japicmp needs the release's jars; run compatibility/build-release " + release);
    List<Path> jars = Release.filesIn(release.built("lib"));
    Options scope = Options.newDefault();
    scope.setAccessModifier(AccessModifier.PROTECTED);
    JarArchiveComparatorOptions options = JarArchiveComparatorOptions.of(scope);
    options.setClassPathMode(ClassPathMode.TWO_SEPARATE_CLASSPATHS);
    options.setOldClassPath(jars.stream().map(Path::toString).toList());
    options.setNewClassPath(
        Splitter.on(File.pathSeparator).splitToList(System.getProperty("java.class.path")));
    JarArchiveComparator japicmp = new JarArchiveComparator(options);

    List<String> promised = promisedClasses(jars, japicmp.getOldClassPool());
    assertThat(promised).isNotEmpty();
    JApiCmpArchive before = jarOf(promised, japicmp.getOldClassPool(), folder.resolve("old.jar"));
    JApiCmpArchive now = jarOf(promised, japicmp.getNewClassPool(), folder.resolve("new.jar"));
    List<JApiClass> changes = japicmp.compare(before, now);
    new OutputFilter(scope).filter(changes);
    release.assertNoBreaks("Java members", changes.stream().flatMap(JavaApiTest::breaks).toList());
  }

  private static List<String> promisedClasses(List<Path> jars, ClassPool pool)
      throws IOException, NotFoundException {
    List<String> classes = new ArrayList<>();
    for (Path path : jars) {
      if (!path.getFileName().toString().matches("(segue|p4rt)[-.].*")) {
        continue;
      }
      try (JarFile jar = new JarFile(path.toFile())) {
        for (JarEntry entry : Collections.list(jar.entries())) {
          String file = entry.getName();
          if (file.endsWith(".class") && !file.contains("/internal/")) {
            CtClass type = pool.get(file.replaceFirst("\\.class$", "").replace('/', '.'));
            if (isAccessible(type)) {
              classes.add(type.getName());
            }
          }
        }
      }
    }
    return classes;
  }

  /** A record in a package-private interface is marked public, yet no other package can name it. */
  private static boolean isAccessible(CtClass type) throws NotFoundException {
    CtClass outer = type.getDeclaringClass();
    return (Modifier.isPublic(type.getModifiers()) || Modifier.isProtected(type.getModifiers()))
        && (outer == null || isAccessible(outer));
  }

  /** japicmp compares jars, and today's classes may still be in folders. */
  private static JApiCmpArchive jarOf(List<String> classes, ClassPool pool, Path file)
      throws IOException {
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
      for (String name : classes) {
        URL bytecode = pool.find(name);
        if (bytecode != null) {
          jar.putNextEntry(new JarEntry(name.replace('.', '/') + ".class"));
          Resources.copy(bytecode, jar);
        }
      }
    }
    return new JApiCmpArchive(file.toFile(), "n.a.");
  }

  private static Stream<String> breaks(JApiClass type) {
    String name = type.getFullyQualifiedName();
    if (type.isBinaryCompatible() && type.isSourceCompatible()) {
      return Stream.empty();
    }
    List<String> found = new ArrayList<>(describe(name, type));
    if (type.getNewClass().isPresent()) {
      found.addAll(describe(name + "'s superclass", type.getSuperclass()));
      type.getInterfaces()
          .forEach(i -> found.addAll(describe(name + " as " + i.getFullyQualifiedName(), i)));
      type.getFields().forEach(f -> found.addAll(describe(name + "." + f.getName(), f)));
      Stream.concat(type.getConstructors().stream(), type.getMethods().stream())
          .forEach(m -> found.addAll(describe(name + "." + signature(m), m)));
    }
    return found.isEmpty() ? Stream.of(name + ": incompatible") : found.stream();
  }

  private static List<String> describe(String name, JApiCompatibility element) {
    return element.getCompatibilityChanges().stream()
        .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
        .map(change -> name + ": " + change.getType())
        .toList();
  }

  private static String signature(JApiBehavior member) {
    return member.getParameters().stream()
        .map(JApiParameter::getType)
        .collect(joining(", ", member.getName() + "(", ")"));
  }
}
