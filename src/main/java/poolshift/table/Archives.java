package poolshift.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import poolshift.model.BadInput;

/** Files that come packed: gzip, a ZIP archive of one file, and workbooks. Each is measured before it is unpacked. */
final class Archives {
    private static final int MAX_WORKBOOK_MEGABYTES = 64;
    private static final int MAX_ENTRIES = 2000;
    private static final Pattern DATE_1904 = Pattern.compile("\\sdate1904=[\"']1[\"']");

    private interface Packed {
        InputStream open() throws IOException;
    }

    private Archives() {}

    /** The first bytes, one character each. */
    static String magic(byte[] bytes) {
        return new String(bytes, 0, Math.min(bytes.length, 4), ISO_8859_1);
    }

    /** By the names of a workbook's sheets, in their order; anything else has one part, with no name. */
    static Map<String, byte[]> unpacked(byte[] content, String name, int mostMegabytes) {
        String magic = magic(content);
        if (magic.equals("\320\317\21\340")) {
            throw new BadInput(name + ": is an .xls workbook, or has a password; save it as .xlsx or CSV");
        }
        try {
            if (magic.startsWith("\37\213")) {
                return whole(() -> new GZIPInputStream(new ByteArrayInputStream(content)), name, mostMegabytes);
            }
            return magic.equals("PK\3\4") ? unzipped(content, name, mostMegabytes) : Map.of("", content);
        } catch (BadInput e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The libraries meet damage with all kinds of exception.
            throw new BadInput(name + ": is a damaged archive or workbook");
        }
    }

    private static Map<String, byte[]> unzipped(byte[] content, String name, int mostMegabytes) throws IOException {
        try (ZipFile zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(content))
                .get()) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            if (entries.size() > MAX_ENTRIES) {
                throw new BadInput(name + ": holds more files than the limit of 2,000");
            }
            if (zip.getEntry("mimetype") != null || zip.getEntry("xl/workbook.bin") != null) {
                throw new BadInput(name + ": is an .ods or .xlsb workbook; save it as .xlsx or CSV");
            }
            if (zip.getEntry("[Content_Types].xml") != null) {
                // A workbook's texts are all held at once, at several times their size.
                int megabytes = withinHeap(Math.min(mostMegabytes, MAX_WORKBOOK_MEGABYTES), 8);
                long bytes = 0;
                for (ZipArchiveEntry entry : entries) {
                    bytes = measure(() -> zip.getInputStream(entry), bytes, name, megabytes);
                }
                return Workbook.sheets(content, countsFrom1904(zip), name, megabytes);
            }
            entries.removeIf(entry -> entry.isDirectory() || isClutter(entry.getName()));
            if (entries.size() != 1) {
                throw new BadInput(name
                        + (entries.isEmpty()
                                ? ": is empty"
                                : ": is an archive of several files; unpack it, and name one"));
            }
            return whole(() -> zip.getInputStream(entries.get(0)), name, mostMegabytes);
        }
    }

    /** Old Mac workbooks do. The library sees that only in {@code date1904="true"}, and Excel writes {@code "1"}. */
    private static boolean countsFrom1904(ZipFile zip) throws IOException {
        ZipArchiveEntry entry = zip.getEntry("xl/workbook.xml");
        if (entry == null) {
            return false;
        }
        try (InputStream in = zip.getInputStream(entry)) {
            return DATE_1904
                    .matcher(new String(in.readNBytes(1 << 16), ISO_8859_1))
                    .find();
        }
    }

    /** What macOS and Windows add to an archive. */
    private static boolean isClutter(String path) {
        String file = path.substring(path.lastIndexOf('/') + 1);
        return path.startsWith("__MACOSX/")
                || file.startsWith("._")
                || Set.of(".DS_Store", "Thumbs.db", "desktop.ini").contains(file);
    }

    private static Map<String, byte[]> whole(Packed packed, String name, int mostMegabytes) throws IOException {
        byte[] bytes = new byte[(int) measure(packed, 0, name, withinHeap(mostMegabytes, 3))];
        try (InputStream in = packed.open()) {
            new DataInputStream(in).readFully(bytes);
        }
        return Map.of("", bytes);
    }

    /** Adds the size to that so far. An archive's own word for it may be false. */
    private static long measure(Packed packed, long bytesSoFar, String name, int mostMegabytes) throws IOException {
        long bytes = bytesSoFar;
        byte[] scratch = new byte[1 << 16];
        try (InputStream in = packed.open()) {
            for (int read = in.read(scratch); read >= 0; read = in.read(scratch)) {
                bytes += read;
                if (bytes > (long) mostMegabytes << 20) {
                    throw tooLarge(name, mostMegabytes);
                }
            }
        }
        return bytes;
    }

    static BadInput tooLarge(String name, int mostMegabytes) {
        return new BadInput(name + ": is larger than the limit of " + mostMegabytes + " MB when unpacked");
    }

    private static int withinHeap(int megabytes, int parts) {
        return (int) Math.min(megabytes, (Runtime.getRuntime().maxMemory() >> 20) / parts);
    }
}
