package poolshift.deploy;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import poolshift.gateway.Scratch;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Programs;

/** The Debian package, unpacked once for all tests, away from the checkout. */
final class Unpacked {
    private static Path root;

    private Unpacked() {}

    static Path deb() {
        assumeTrue(System.getProperty("quick") == null, "-Dquick builds no package");
        return Path.of("target", Cli.run("--version").out().strip().replace(' ', '_') + "_all.deb");
    }

    static synchronized Path file(String name) {
        if (root == null) {
            Scratch scratch = Scratch.create();
            Runtime.getRuntime().addShutdownHook(new Thread(scratch::close));
            Child.run(Programs.find("dpkg-deb"), "--extract", deb(), scratch.path());
            root = scratch.path();
        }
        return root.resolve(name);
    }

    /** Runs its usr/bin/poolshift in the folder {@code home}. */
    static Child poolshift(Path home, Map<String, String> environment, Object... args) {
        return Child.startWith(environment, "env", "-C", home, file("usr/bin/poolshift"), Arrays.asList(args));
    }

    static String read(String name) {
        try {
            return Files.readString(file(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
