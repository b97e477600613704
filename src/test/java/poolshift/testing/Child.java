package poolshift.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A process that a test starts, reads and ends. Arguments are any objects, or lists of them. */
public final class Child implements AutoCloseable {
    /** Generous, since a wait ends as soon as its condition holds. */
    public static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Process process;
    private final Path out;
    private final Path err;

    private Child(Map<String, String> environment, Object... command) {
        List<String> words = flatten(Arrays.asList(command)).toList();
        try {
            out = Files.createTempFile("poolshift", ".out");
            err = Files.createTempFile("poolshift", ".err");
            ProcessBuilder builder =
                    new ProcessBuilder(words).redirectOutput(out.toFile()).redirectError(err.toFile());
            builder.environment().putAll(environment);
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Stream<String> flatten(Object word) {
        return word instanceof List<?> list ? list.stream().flatMap(Child::flatten) : Stream.of(word.toString());
    }

    public static Child start(Object... command) {
        return new Child(Map.of(), command);
    }

    public static Child startWith(Map<String, String> environment, Object... command) {
        return new Child(environment, command);
    }

    /** The packaged product, through its launcher. */
    public static Child poolshift(Object... args) {
        return start(Path.of("poolshift").toAbsolutePath(), Arrays.asList(args));
    }

    /** Runs a program to its end and returns what it printed; fails if the program does. */
    public static String run(Object... command) {
        try (Child child = start(command)) {
            if (child.awaitExit() != 0) {
                throw new AssertionError(Arrays.toString(command) + " failed:\n" + child.out() + child.err());
            }
            return child.out();
        }
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public String out() {
        return read(out);
    }

    public String err() {
        return read(err);
    }

    /** Waits until either stream holds the text. */
    public Child awaitText(String text) {
        await().atMost(PATIENCE).pollInterval(Duration.ofMillis(20)).until(() -> !isAlive() || printed(text));
        if (!printed(text)) {
            throw new AssertionError("ended without printing '" + text + "':\n" + out() + err());
        }
        return this;
    }

    private boolean printed(String text) {
        return out().contains(text) || err().contains(text);
    }

    public int awaitExit() {
        await().atMost(PATIENCE).pollInterval(Duration.ofMillis(10)).until(() -> !isAlive());
        return process.exitValue();
    }

    /** Sends SIGTERM and waits. */
    public int stop() {
        process.destroy();
        return awaitExit();
    }

    /** Sends SIGKILL and waits. */
    public void kill() {
        process.destroyForcibly();
        awaitExit();
    }

    @Override
    public void close() {
        kill();
        out.toFile().delete();
        err.toFile().delete();
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
