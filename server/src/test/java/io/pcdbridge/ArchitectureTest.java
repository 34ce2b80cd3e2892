package io.pcdbridge;

import static com.tngtech.archunit.core.domain.JavaAccess.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.pcdbridge.access.TagWriter;
import io.pcdbridge.scan.LiveDevice;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** Imports point one way. docs/architecture.md draws the arrows. */
class ArchitectureTest {
  private static final String[] DRIVERS = {
    "io.pcdbridge.sbus..", "io.pcdbridge.modbus..", "io.pcdbridge.frames.."
  };

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("io.pcdbridge");

  /**
   * A package may import those in later rows. One that is not listed is a service, like {@code
   * web}.
   */
  private static final List<Set<String>> LAYERS =
      List.of(
          Set.of("cli"),
          Set.of("runtime", "commissioning", "simulator", "logging"),
          Set.of("config"),
          Set.of("opcua", "web", "mqtt", "capture"),
          Set.of("alarm"),
          Set.of("history"),
          Set.of("redundancy"),
          Set.of("settings", "buffer"),
          Set.of("access"),
          Set.of("scan", "host", "text"),
          Set.of("plant"),
          Set.of("core"));

  private static final Set<String> PROTOCOLS = Set.of("sbus", "modbus", "frames");
  private static final int MOST_CLASSES = 26;

  @Test
  void importsPointOneWay() {
    assertThat(
            PRODUCT.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(
                    dependency ->
                        !mayImport(
                            dependency.getOriginClass(),
                            dependency.getTargetClass().getBaseComponentType()))
                .map(Dependency::getDescription))
        .isEmpty();
  }

  @Test
  void onlyThoseWhoStartAnEngineKnowIt() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "io.pcdbridge.scan..",
            "io.pcdbridge.runtime",
            "io.pcdbridge.commissioning",
            "io.pcdbridge.cli")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.pcdbridge.scan.engine..", "io.pcdbridge.scan.line..")
        .check(PRODUCT);
  }

  @Test
  void onlyTheTagWriterAndTheEngineWriteTags() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.pcdbridge.scan..")
        .and()
        .doNotBelongToAnyOf(TagWriter.class)
        .should()
        .accessTargetWhere(target(name("write")).and(target(owner(assignableTo(LiveDevice.class)))))
        .check(PRODUCT);
  }

  /** Released types of drivers/core refer to each other across its packages, and cannot move. */
  @Test
  void noPackagesFormACycle() {
    slices()
        .matching("io.pcdbridge.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            resideInAPackage("io.pcdbridge.core.driver"),
            resideInAnyPackage("io.pcdbridge.core.link", "io.pcdbridge.core.sim"))
        .check(PRODUCT);
  }

  @Test
  void noPackageOfTheServerIsLarge() {
    assertThat(
            topLevelClasses()
                .filter(type -> !PROTOCOLS.contains(part(type)) && !part(type).equals("core"))
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting())))
        .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(MOST_CLASSES));
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(topLevelClasses().map(JavaClass::getSimpleName)).doesNotHaveDuplicates();
  }

  @Test
  void onlyTheOpcUaPackageKnowsMilo() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.pcdbridge.opcua..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.eclipse.milo..")
        .check(PRODUCT);
  }

  @Test
  void driversAndTheEngineHaveNoPortOfTheirOwn() {
    noClasses()
        .that()
        .resideInAnyPackage(DRIVERS)
        .or()
        .resideInAPackage("io.pcdbridge.scan..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.netty..", "com.fazecast..", "java.nio.channels..")
        .check(PRODUCT);
  }

  @Test
  void driversAndTheEngineTakeTimeFromTheirLoop() {
    noClasses()
        .that()
        .resideInAnyPackage(DRIVERS)
        .or()
        .resideInAPackage("io.pcdbridge.scan..")
        .should()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(Thread.class, "sleep", long.class)
        .check(PRODUCT);
  }

  @Test
  void everyPackageStatesItsNullness() {
    assertThat(PRODUCT.stream().map(JavaClass::getPackage).distinct())
        .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
  }

  private static boolean mayImport(JavaClass origin, JavaClass target) {
    if (!target.getName().startsWith("io.pcdbridge.") || part(origin).equals(part(target))) {
      return true;
    }
    if (PROTOCOLS.contains(part(origin)) || PROTOCOLS.contains(part(target))) {
      return part(target).equals("core");
    }
    boolean readerUsesService =
        part(origin).equals("config") && layer(part(target)) == layer("web");
    return !readerUsesService && layer(part(origin)) < layer(part(target));
  }

  private static int layer(String part) {
    return IntStream.range(0, LAYERS.size())
        .filter(i -> LAYERS.get(i).contains(part))
        .findFirst()
        .orElseGet(() -> layer("web"));
  }

  /** The package directly under {@code io.pcdbridge}. */
  private static String part(JavaClass type) {
    return type.getName().split("\\.", -1)[2];
  }

  private static Stream<JavaClass> topLevelClasses() {
    return PRODUCT.stream()
        .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"));
  }
}
