package poolshift.store;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import poolshift.control.api.Changes;
import poolshift.control.api.Mode;
import poolshift.control.api.SavedState;
import poolshift.testing.Child;

/** A process that uses a store, for what cannot happen inside a test's own: being killed, limited or unprivileged. */
final class StoreChild {
    static final int PUMPS = 500;

    private StoreChild() {}

    static Child start(List<String> wrapper, Path temporary, String role, Path directory) {
        return Child.start(
                wrapper,
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                StoreChild.class.getName(),
                role,
                directory);
    }

    public static void main(String[] args) throws Exception {
        Path directory = Path.of(args[1]);
        if (args[0].equals("no-room")) {
            NativeLibrary.load(directory);
            limitFilesTo("4096");
        }
        try (Store store = Store.open(directory, List.of(), true, Duration.ZERO)) {
            System.out.println("loaded " + store.load().pumps().size() + " pumps; " + store.trouble());
            System.out.println("in service: "
                    + store.load().pumps().stream()
                            .filter(pump -> pump.mode() == Mode.SERVICE)
                            .map(SavedState.OfPump::id)
                            .toList());
            switch (args[0]) {
                case "write" -> writeUntilKilled(store);
                case "fill" -> {
                    limitFilesTo("200000");
                    saveThroughTrouble(store, () -> limitFilesTo("unlimited"));
                }
                case "no-room" -> saveThroughTrouble(store, () -> limitFilesTo("unlimited"));
                case "read-only" -> saveThroughTrouble(store, () -> Child.run("chmod", "-R", "u+w", directory));
                default -> throw new IllegalArgumentException(args[0]);
            }
        }
    }

    private static void writeUntilKilled(Store store) {
        long first =
                store.load().pumps().isEmpty() ? 1 : store.load().pumps().get(0).seqCeiling() + 1;
        long endNanos = System.nanoTime() + Child.PATIENCE.toNanos();
        for (long step = first; System.nanoTime() < endNanos; step++) {
            store.save(Samples.step(step, PUMPS));
            System.out.println("saved " + step);
        }
    }

    private static void saveThroughTrouble(Store store, Runnable mend) {
        for (int step = 1; step <= 20; step++) {
            store.save(Samples.step(step, PUMPS));
        }
        System.out.println("during: " + store.trouble());
        System.out.println("audit lines: " + store.history().audit(0, 1).total());
        mend.run();
        store.save(Changes.NONE);
        System.out.println("after: " + store.trouble());
    }

    private static void limitFilesTo(String bytes) {
        Child.run("prlimit", "--pid", ProcessHandle.current().pid(), "--fsize=" + bytes + ":");
    }
}
