package poolshift.commission;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Whether the gateway could keep its memory in a directory. It creates nothing. */
public final class DataCheck {
    private static final String SUBJECT = "data";
    private static final long LEAST_FREE_BYTES = 100 << 20;

    private DataCheck() {}

    /** Whether a gateway is running on it. */
    public static boolean isInUse(Path directory) {
        try (FileChannel lock = FileChannel.open(directory.resolve("poolshift.lock"))) {
            return lock.tryLock(0, Long.MAX_VALUE, true) == null;
        } catch (IOException e) {
            return false;
        }
    }

    public static Finding of(Path directory) {
        Path wanted = directory.toAbsolutePath().normalize();
        Path there = wanted;
        while (!Files.exists(there) && there.getParent() != null) {
            there = there.getParent();
        }
        if (!Files.isDirectory(there)) {
            return Finding.fault(SUBJECT, there + " is a file, not a directory.", "Give --data a directory.");
        }
        String user = System.getProperty("user.name");
        for (Path path : Stream.of(there, wanted.resolve("poolshift.db"), wanted.resolve("poolshift.lock"))
                .filter(Files::exists)
                .toList()) {
            if (!Files.isWritable(path)) {
                return Finding.fault(
                        SUBJECT,
                        "The user " + user + " cannot write to " + path + ".",
                        "Run this as the gateway's user, hand that user the directory, or choose another with --data.");
            }
        }
        try {
            long freeBytes = Files.getFileStore(there).getUsableSpace();
            return freeBytes < LEAST_FREE_BYTES
                    ? Finding.warning(SUBJECT, wanted + " has only " + (freeBytes >> 20) + " MB free.", "Make room.")
                    : Finding.ok(SUBJECT, wanted + (there.equals(wanted) ? " can be written." : " can be created."));
        } catch (IOException e) {
            return Finding.warning(SUBJECT, "The free space under " + wanted + " cannot be read.", null);
        }
    }
}
