package poolshift.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import poolshift.testing.Child;

/** What Linux says of a process, and the sums that benchmarks of whole processes share. */
final class Processes {
    private Processes() {}

    static double peakResidentMb(Child process) {
        return field(process.pid(), "status", "VmHWM:") / 1024.0;
    }

    static long threads(Child process) {
        return field(process.pid(), "status", "Threads:");
    }

    static long bytesWritten(Child process) {
        return bytesWritten(process.pid());
    }

    static long bytesWritten(long pid) {
        return field(pid, "io", "write_bytes:");
    }

    private static long field(long pid, String file, String name) {
        try {
            return Files.readAllLines(Path.of("/proc", String.valueOf(pid), file)).stream()
                    .filter(line -> line.startsWith(name))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                    .findFirst()
                    .orElseThrow();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static double secondsSince(long startNs) {
        return (System.nanoTime() - startNs) / 1e9;
    }

    /** A benchmark keeps to a timetable, where a test would wait for a condition. */
    static void idleUntil(long timeNs) {
        while (timeNs - System.nanoTime() > 0) {
            LockSupport.parkNanos(timeNs - System.nanoTime());
        }
    }

    static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }
}
