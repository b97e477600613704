package poolshift.feed;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Tells when a file has changed and come to rest. It looks at the path rather than subscribing to the file, so
 * it follows editors that replace the file, links that are pointed elsewhere, and network shares.
 */
public final class FileWatcher implements AutoCloseable {
    private static final Duration LOOK_EVERY = Duration.ofMillis(250);
    private static final int LOOKS_AT_REST = 3;

    /** A file that is empty or stops in mid-line is probably still being written. */
    private static final int LOOKS_AT_REST_IF_CUT_OFF = 12;

    private final Path file;
    private final Runnable onChange;
    private final Loop loop = new Loop("file-watcher");
    private Optional<Version> reported;
    private Optional<Version> seen;
    private int looksAtRest;

    private record Version(@Nullable Object identity, long size, FileTime modified) {}

    FileWatcher(Path file, Runnable onChange) {
        this.file = file;
        this.onChange = onChange;
        this.reported = version();
        this.seen = reported;
    }

    /**
     * Calls back, on a thread of its own, for each change after this call; so watch first and then read. A
     * missing file is no change until it is back.
     */
    public static FileWatcher watch(Path file, Runnable onChange) {
        FileWatcher watcher = new FileWatcher(file, onChange);
        watcher.loop.start(() -> {
            watcher.look();
            return LOOK_EVERY;
        });
        return watcher;
    }

    void look() {
        Optional<Version> now = version();
        looksAtRest = now.equals(seen) ? Math.min(looksAtRest + 1, LOOKS_AT_REST_IF_CUT_OFF) : 0;
        seen = now;
        if (now.isEmpty() || now.equals(reported) || looksAtRest < LOOKS_AT_REST) {
            return;
        }
        if (looksAtRest == LOOKS_AT_REST_IF_CUT_OFF || endsWhole()) {
            reported = now;
            try {
                onChange.run();
            } catch (RuntimeException e) {
                System.getLogger(FileWatcher.class.getName()).log(Level.WARNING, "Could not take up " + file, e);
            }
        }
    }

    private Optional<Version> version() {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.isRegularFile()
                    ? Optional.of(new Version(attributes.fileKey(), attributes.size(), attributes.lastModifiedTime()))
                    : Optional.empty();
        } catch (IOException missing) {
            return Optional.empty();
        }
    }

    private boolean endsWhole() {
        try (SeekableByteChannel channel = Files.newByteChannel(file)) {
            ByteBuffer last = ByteBuffer.allocate(1);
            channel.position(Math.max(0, channel.size() - 1)).read(last);
            return "\n\r}]>".indexOf(last.get(0)) >= 0;
        } catch (IOException unreadable) {
            return false;
        }
    }

    @Override
    public void close() {
        loop.close();
    }
}
