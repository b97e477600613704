package poolshift.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import poolshift.model.BadInput;

/** Downloads that come packed, as those of CAISO's OASIS do. */
final class Archives {
    private Archives() {}

    /** The first bytes, one character each. */
    static String magic(byte[] bytes) {
        return new String(bytes, 0, Math.min(bytes.length, 4), ISO_8859_1);
    }

    /** The content itself if it is not packed. Unpacking stops one byte past the limit. */
    static byte[] unpacked(byte[] content, String name, int mostBytes) {
        String magic = magic(content);
        if (magic.equals("\320\317\21\340")) {
            throw workbook(name);
        }
        try {
            if (magic.startsWith("\37\213")) {
                try (InputStream gzip = new GZIPInputStream(new ByteArrayInputStream(content))) {
                    return gzip.readNBytes(mostBytes + 1);
                }
            }
            return magic.equals("PK\3\4") ? onlyEntry(content, name, mostBytes) : content;
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInput(name + ": is a damaged archive");
        }
    }

    private static byte[] onlyEntry(byte[] content, String name, int mostBytes) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(content), ISO_8859_1)) {
            ZipEntry entry = zip.getNextEntry();
            if (entry != null && entry.getName().matches("\\[Content_Types].xml|mimetype|(_rels|xl|docProps)/.*")) {
                throw workbook(name);
            }
            byte[] bytes = zip.readNBytes(mostBytes + 1);
            if (bytes.length <= mostBytes && zip.getNextEntry() != null) {
                throw new BadInput(name + ": is an archive of several files; unpack it, and name one");
            }
            return bytes;
        }
    }

    private static BadInput workbook(String name) {
        return new BadInput(name + ": is a spreadsheet's workbook; save it as CSV");
    }
}
