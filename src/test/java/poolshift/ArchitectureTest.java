package poolshift;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the shape that docs/architecture.md describes. */
class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter().importPath(Path.of("target", "classes"));

    /** Each package, and all that it may import besides {@code model}. Imports point up the list. */
    private static final Map<String, List<String>> MAY_IMPORT = table(
            """
            model
            plan.rows
            plan              plan.rows
            flex              plan
            solar             plan
            study             plan flex solar
            table
            fleet             table
            event             table fleet
            forecast          table
            security
            feed              forecast table
            control.solving   plan
            control.api       control.solving plan flex
            control.time      control.api
            control.pump      control.api control.time
            control.grid      control.api control.time control.pump plan
            control.planning  control.api control.time control.pump control.grid control.solving plan solar
            control.view      control.api control.time control.pump control.grid control.planning plan flex
            control           control.api control.time control.pump control.grid control.planning control.view plan
            replay            control control.api plan solar
            wire              control.api plan flex table
            device            control.api wire
            store             control.api
            mqtt.client       wire security
            mqtt              control.api wire security device mqtt.client
            coap              control.api wire security
            http              control.api wire security store table
            gateway           control control.api wire security device store mqtt coap http feed fleet forecast table
            commission        control.api wire security device mqtt.client feed fleet forecast table
            sim.clock
            sim.pump
            sim.device        sim.pump
            sim.utility       sim.device
            sim.fault         sim.pump sim.device sim.utility
            sim.report        sim.pump sim.clock sim.utility
            sim.net           sim.pump sim.clock sim.device sim.fault security
            sim               sim.pump sim.clock sim.device sim.utility sim.fault sim.report sim.net security
            cli.output        forecast table
            cli.option        cli.output control.api gateway feed http mqtt security fleet event forecast table plan solar replay
            cli.analyse       cli.output cli.option fleet forecast table plan flex study replay
            cli.operate       cli.output cli.option control.api gateway commission device mqtt security fleet forecast solar \
                              feed table sim sim.clock sim.fault sim.report sim.net
            cli               cli.option cli.output cli.analyse cli.operate feed
            """);

    /** What runs the same in the gateway, in a replay and in the proof. */
    private static final String[] CORE = Stream.of("model", "plan", "flex", "solar", "control", "wire", "device")
            .map(name -> "poolshift." + name + "..")
            .toArray(String[]::new);

    private static final int MAX_FILES_IN_A_FOLDER = 25;

    private static Map<String, List<String>> table(String text) {
        Map<String, List<String>> rows = new LinkedHashMap<>();
        text.lines()
                .map(line -> List.of(line.split(" +")))
                .forEach(row -> rows.put(row.get(0), row.subList(1, row.size())));
        return rows;
    }

    private static String packageOf(JavaClass type) {
        return type.getBaseComponentType().getPackageName().replaceFirst("^poolshift\\.", "");
    }

    @Test
    void everyPackageIsListed() {
        assertThat(SOURCE.stream().map(ArchitectureTest::packageOf).distinct())
                .containsExactlyInAnyOrderElementsOf(MAY_IMPORT.keySet());
    }

    @Test
    void aPackageImportsOnlyWhatIsListedForIt() {
        MAY_IMPORT.forEach((name, allowed) -> noClasses()
                .that()
                .resideInAPackage("poolshift." + name)
                .should()
                .dependOnClassesThat(describe("are not listed for it", (JavaClass other) -> {
                    String used = packageOf(other);
                    return MAY_IMPORT.containsKey(used)
                            && !used.equals(name)
                            && !used.equals("model")
                            && !allowed.contains(used);
                }))
                .check(SOURCE));
    }

    @Test
    void noPackagesImportEachOther() {
        slices().matching("poolshift.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void noFolderIsTooFullToTakeInAtAGlance() {
        Map<String, Long> files = SOURCE.stream()
                .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                .collect(Collectors.groupingBy(ArchitectureTest::packageOf, Collectors.counting()));

        assertThat(files)
                .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(MAX_FILES_IN_A_FOLDER));
    }

    @Test
    void theControllersFieldsAreWrittenOnlyByTheirOwnClass() {
        noClasses()
                .should()
                .setFieldWhere(describe(
                        "it is another class's, in the controller",
                        (JavaFieldAccess write) ->
                                packageOf(write.getTargetOwner()).startsWith("control")
                                        && !fileOf(write.getTargetOwner()).equals(fileOf(write.getOriginOwner()))))
                .check(SOURCE);
    }

    private static String fileOf(JavaClass type) {
        return type.getName().replaceFirst("\\$.*", "");
    }

    @Test
    void theCoreKnowsNoFrameworkSocketFileOrThread() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .dependOnClassesThat()
                .haveNameMatching("(io|jakarta|org\\.eclipse|org\\.jboss|picocli)\\..*"
                        + "|java\\.(net|sql|nio\\.file|nio\\.channels)\\..*|java\\.io\\.(RandomAccess)?File.*"
                        + "|java\\.lang\\.Thread.*|java\\.util\\.Timer|java\\.util\\.concurrent\\..*(Executor|Pool).*")
                .check(SOURCE);
    }

    /** An access is a call or a method reference, such as {@code System::nanoTime}. */
    @Test
    void theCoreReadsNoClockAndThrowsNoDice() {
        String banned = "java\\..*\\.(now|currentTimeMillis|nanoTime|system\\w*|random\\w*)\\(.*"
                + "|java\\.util\\.(Date|Random|SplittableRandom)\\.<init>\\(\\)"
                + "|java\\..*\\.(Calendar|GregorianCalendar|SecureRandom|ThreadLocalRandom)\\..*";
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .accessTargetWhere(
                        describe("its result differs from run to run", (JavaAccess<?> access) -> access.getTarget()
                                .getFullName()
                                .matches(banned)))
                .check(SOURCE);
    }

    @Test
    void theCheckerSharesNoCodeWithThePlanners() {
        noClasses()
                .that()
                .haveNameMatching("poolshift\\.plan\\.ScheduleChecker.*")
                .should()
                .dependOnClassesThat(describe("plan", (JavaClass other) -> other.getName()
                        .matches("poolshift\\.plan\\.(?!ScheduleChecker|Violation|Problem$|Limit$).*")))
                .check(SOURCE);
    }
}
