package poolshift.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The fuzzer's seeds, which must be read, and its findings, which may also be refused. */
class CorpusTest {
    @TestFactory
    Stream<DynamicTest> noInputBreaksItsReader() throws IOException {
        List<Path> inputs;
        try (Stream<Path> all = Files.walk(Path.of("src/test/resources/fuzz"))) {
            inputs = all.filter(Files::isRegularFile).sorted().toList();
        }
        assertThat(inputs).isNotEmpty();
        return inputs.stream().map(input -> DynamicTest.dynamicTest(input.toString(), () -> replay(input)));
    }

    private static void replay(Path input) throws IOException {
        String target = input.getParent().getFileName().toString();
        if (input.getFileName().toString().startsWith("seed-")) {
            Targets.ALL.get(target).accept(Files.readAllBytes(input));
        } else {
            Targets.fuzzerInitialize(new String[] {target});
            Targets.fuzzerTestOneInput(Files.readAllBytes(input));
        }
    }
}
