package poolshift.bench;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;
import static poolshift.model.Figures.plain;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import poolshift.control.api.Changes;
import poolshift.store.Samples;
import poolshift.store.Store;
import poolshift.testing.Child;

/** One durable save, beside printing the same step to a file and syncing that. Medians of elapsed time. */
public final class StoreBench {
    private static final int RUNS = 41;

    private StoreBench() {}

    public static void main(String[] args) throws IOException {
        Path directory = Files.createTempDirectory(Path.of("target"), "store");
        System.out.println("| Pumps in one save | Store | Text file, synced | Ratio |\n|--:|--:|--:|--:|");
        for (int pumps : new int[] {10_000, 100, 1}) {
            double[] storeMs = new double[RUNS];
            double[] fileMs = new double[RUNS];
            try (Store store = Store.open(directory.resolve("data-" + pumps))) {
                for (int run = 0; run < RUNS; run++) {
                    Changes changes = Samples.step(run, pumps);
                    long start = System.nanoTime();
                    store.save(changes);
                    long saved = System.nanoTime();
                    Files.writeString(directory.resolve("text"), changes.toString(), CREATE, WRITE, SYNC);
                    storeMs[run] = (saved - start) / 1e6;
                    fileMs[run] = (System.nanoTime() - saved) / 1e6;
                }
                if (store.trouble() != null) {
                    throw new IllegalStateException(store.trouble());
                }
            }
            Arrays.sort(storeMs);
            Arrays.sort(fileMs);
            double ours = storeMs[RUNS / 2];
            double theirs = fileMs[RUNS / 2];
            System.out.printf("| %s | %s ms | %s ms | %s |%n", pumps, plain(ours), plain(theirs), plain(ours / theirs));
        }
        Child.run("rm", "-r", directory);
    }
}
