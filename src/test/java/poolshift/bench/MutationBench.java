package poolshift.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * {@code ./bench mutation [CLASSES]} has PIT plant one small fault at a time in the controller, and counts how many the
 * tests notice. The classes are a glob, such as {@code poolshift.control.pump.*}.
 */
public final class MutationBench {
    private static final Path REPORT = Path.of("target", "pit-reports");

    private MutationBench() {}

    public static void main(String[] arguments) throws Exception {
        List<String> maven =
                new ArrayList<>(List.of("mvn", "-B", "-q", "-Dquick", "-Pmutation", "pitest:mutationCoverage"));
        Arrays.stream(arguments).forEach(classes -> maven.add("-Dmutation.classes=" + classes));
        Path log = Path.of("target", "mutation.log");
        System.err.println("PIT is running, and writes to " + log);
        if (new ProcessBuilder(maven)
                        .redirectErrorStream(true)
                        .redirectOutput(log.toFile())
                        .start()
                        .waitFor()
                != 0) {
            System.err.println("PIT failed");
            System.exit(1);
        }
        // A row is: file, class, mutator, method, line, status, killing test.
        List<String[]> mutants = Files.readAllLines(REPORT.resolve("mutations.csv")).stream()
                .map(line -> line.split(",", -1))
                .toList();
        System.out.println("| Package | Mutants | Killed |\n|---|--:|--:|");
        mutants.stream()
                .collect(Collectors.groupingBy(
                        row -> row[1].replaceAll("^poolshift\\.|\\.[^.]*$", ""), TreeMap::new, Collectors.toList()))
                .forEach(MutationBench::print);
        print("all", mutants);
        System.err.println("The survivors are in " + REPORT.resolve("index.html"));
    }

    private static void print(String name, List<String[]> mutants) {
        long killed = mutants.stream()
                .filter(row -> !row[5].equals("SURVIVED") && !row[5].equals("NO_COVERAGE"))
                .count();
        System.out.printf("| %s | %d | %.1f%% |%n", name, mutants.size(), 100.0 * killed / mutants.size());
    }
}
