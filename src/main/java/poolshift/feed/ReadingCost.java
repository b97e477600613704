package poolshift.feed;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipInputStream;
import poolshift.model.BadInput;

/** Estimates the heap that reading a file would take, without holding any of it. A small archive may unpack large. */
final class ReadingCost {
    private static final int BYTES_A_BYTE = 2;
    private static final int BYTES_A_ROW = 150;
    private static final int BYTES_A_JSON_VALUE = 150;
    private static final int BYTES_AN_XML_TAG = 30;

    private static final int GZIP_MAGIC = 0x1F8B;
    private static final int ZIP_MAGIC = 0x504B0304;

    private final long roomBytes;
    private final byte[] buffer = new byte[8192];
    private long costBytes;

    private ReadingCost(long roomBytes) {
        this.roomBytes = roomBytes;
    }

    /** Any other fault of the file is left for the reader to name. A pipe can be read only once, so it passes. */
    static void check(Path file, long roomBytes) {
        if (Files.isRegularFile(file) && new ReadingCost(roomBytes).isExceededBy(file)) {
            throw new BadInput(("%s: is too large: reading it would take more than the %d MB of heap that it may have; "
                            + "keep fewer days in it, or raise -Xmx in JAVA_OPTS")
                    .formatted(file, roomBytes >> 20));
        }
    }

    private boolean isExceededBy(Path file) {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            in.mark(4);
            int magic = in.read() << 24 | in.read() << 16 | in.read() << 8 | in.read();
            in.reset();
            costBytes = Files.size(file);
            if (magic >>> 16 == GZIP_MAGIC) {
                try (InputStream gzip = new GZIPInputStream(in)) {
                    add(gzip);
                }
            } else if (magic == ZIP_MAGIC) {
                addEntries(in);
            } else {
                add(in);
            }
        } catch (IOException | IllegalArgumentException unreadable) {
            // What was counted until then still decides.
        }
        return costBytes > roomBytes;
    }

    private void addEntries(InputStream in) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(in, ISO_8859_1)) {
            while (costBytes <= roomBytes && zip.getNextEntry() != null) {
                add(zip);
            }
        }
    }

    private void add(InputStream in) throws IOException {
        int opening = 0;
        int previous = 0;
        while (costBytes <= roomBytes) {
            int length = in.read(buffer);
            if (length < 0) {
                return;
            }
            costBytes += (long) BYTES_A_BYTE * length;
            for (int i = 0; i < length; i++) {
                int next = buffer[i];
                // A byte-order mark is negative here, and the other half of a letter in UTF-16 is zero.
                opening = opening == 0 && next > ' ' ? next : opening;
                costBytes += costOf(next, previous, opening);
                previous = next == 0 ? previous : next;
            }
        }
    }

    private static int costOf(int next, int previous, int opening) {
        return switch (opening) {
            case '{', '[' -> next == ',' || next == '{' || next == '[' ? BYTES_A_JSON_VALUE : 0;
            case '<' -> next == '<' ? BYTES_AN_XML_TAG : 0;
            default -> (next == '\n' || next == '\r') && previous != '\n' && previous != '\r' ? BYTES_A_ROW : 0;
        };
    }
}
