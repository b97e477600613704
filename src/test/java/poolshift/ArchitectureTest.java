package poolshift;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the shape that docs/architecture.md describes. */
class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter().importPath(Path.of("target", "classes"));

    /** Innermost first. A package may use those of its own ring and of the rings before it. */
    private static final List<List<String>> RINGS = List.of(
            List.of("model"),
            List.of("plan", "flex", "table", "fleet", "forecast", "security"),
            List.of("control", "study"),
            List.of("wire", "device", "replay"),
            List.of("mqtt", "coap", "store", "feed", "sim"),
            List.of("gateway", "http", "commission"),
            List.of("cli"));

    private static final String[] PURE = packages(Stream.of("model", "plan", "flex", "control", "wire", "device"));

    private static String[] packages(Stream<String> names) {
        return names.map(name -> "poolshift." + name + "..").toArray(String[]::new);
    }

    @Test
    void everyPackageHasARing() {
        classes()
                .should()
                .resideInAnyPackage(packages(RINGS.stream().flatMap(List::stream)))
                .check(SOURCE);
    }

    @Test
    void importsPointInward() {
        for (int ring = 0; ring < RINGS.size() - 1; ring++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(RINGS.get(ring).stream()))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(RINGS.stream().skip(ring + 1).flatMap(List::stream)))
                    .check(SOURCE);
        }
        slices().matching("poolshift.(*)..").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void theCoreKnowsNoFrameworkOrSocket() {
        noClasses()
                .that()
                .resideInAnyPackage(PURE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io..", "jakarta..", "org.eclipse..", "org.jboss..", "picocli..", "java.net..", "java.sql..")
                .check(SOURCE);
    }

    @Test
    void theCoreReadsNoClock() {
        Set<String> readings = Set.of("now", "currentTimeMillis", "nanoTime", "systemUTC", "systemDefault", "system");
        noClasses()
                .that()
                .resideInAnyPackage(PURE)
                .should()
                .callMethodWhere(describe(
                        "it reads a clock",
                        (JavaMethodCall call) -> readings.contains(call.getName())
                                && call.getTargetOwner().getPackageName().startsWith("java.")))
                .check(SOURCE);
    }

    @Test
    void theSimulatorHasItsOwnReadingOfEveryProtocol() {
        noClasses()
                .that()
                .resideInAPackage("poolshift.sim..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(Stream.of("control", "wire", "device", "mqtt", "coap")))
                .check(SOURCE);
    }

    @Test
    void theCheckerSharesNoCodeWithThePlanners() {
        noClasses()
                .that()
                .haveNameMatching("poolshift\\.plan\\.ScheduleChecker.*")
                .should()
                .dependOnClassesThat(describe("plan", (JavaClass other) -> other.getName()
                        .matches("poolshift\\.plan\\.(?!ScheduleChecker|Violation).*")))
                .check(SOURCE);
    }
}
