package poolshift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.logging.LoggingFilter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.logging.Filter;
import java.util.logging.LogRecord;
import org.jspecify.annotations.Nullable;
import poolshift.cli.output.ExitStatus;

/**
 * Ends the process with one line when any thread runs out of memory. The JVM's own switch for that exits with status
 * 3, which here means "undecided". Frameworks catch the error and log it, so this is a filter of the log too.
 */
@LoggingFilter(name = "out-of-heap")
public final class OutOfHeap implements Filter {
    private static final int MAX_CAUSES = 20;

    /** Both are made while there is still room. */
    private static final FileOutputStream ERR = new FileOutputStream(FileDescriptor.err);

    private static final byte[] LINE = ("Poolshift ran out of memory in a heap of "
                    + (Runtime.getRuntime().maxMemory() >> 20)
                    + " MB: use smaller files, or raise -Xmx in JAVA_OPTS.\n")
            .getBytes(UTF_8);

    static void watchEveryThread() {
        // Loading classes needs memory too, so these two calls load the ones that it will use.
        Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
        endIfCauseOf(new IllegalStateException());
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            endIfCauseOf(failure);
            System.err.print("Exception in thread \"" + thread.getName() + "\" ");
            failure.printStackTrace();
        });
    }

    @Override
    public boolean isLoggable(LogRecord entry) {
        endIfCauseOf(entry.getThrown());
        return true;
    }

    static void endIfCauseOf(@Nullable Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++) {
            if (cause instanceof OutOfMemoryError) {
                end();
            }
            cause = cause.getCause();
        }
    }

    /** It halts, as a kill would: pumps are safe on their leases, and a restart resumes from the store. */
    private static synchronized void end() {
        try {
            ERR.write(LINE);
        } catch (IOException closed) {
            // The status still tells.
        } finally {
            Runtime.getRuntime().halt(ExitStatus.FAILED);
        }
    }
}
