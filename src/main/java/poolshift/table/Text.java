package poolshift.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import poolshift.model.BadInput;

/** The bytes of a file or message, with the encoding that they turn out to have. */
public final class Text {
    public static final int MAX_MEGABYTES = 256;

    static final int MAX_SHEETS = 100;

    private static final int HEAD_BYTES = 64 * 1024;

    private final String name;
    private final byte[] bytes;
    private final int offset;
    private final Charset charset;
    private String sheetName = "";
    private List<Text> laterSheets = List.of();

    private Text(String name, byte[] bytes, int offset, Charset charset) {
        this.name = name;
        this.bytes = bytes;
        this.offset = offset;
        this.charset = charset;
    }

    public static Text read(Path file) {
        try {
            return of(bytesOf(file), file.toString(), MAX_MEGABYTES);
        } catch (NoSuchFileException e) {
            throw new BadInput(file + ": there is no such file");
        } catch (AccessDeniedException e) {
            throw new BadInput(file + ": this user has no permission to read it");
        } catch (IOException e) {
            throw new BadInput(file + ": cannot be read: " + e.getMessage());
        }
    }

    private static byte[] bytesOf(Path file) throws IOException {
        int mostBytes = MAX_MEGABYTES << 20;
        if (Files.isDirectory(file)) {
            throw new BadInput(file + ": is a directory, not a file");
        }
        if (Files.size(file) <= mostBytes) {
            if (Files.isRegularFile(file)) {
                return Files.readAllBytes(file);
            }
            // A pipe tells its size only by ending.
            try (InputStream in = Files.newInputStream(file)) {
                byte[] bytes = in.readNBytes(mostBytes);
                if (in.read() < 0) {
                    return bytes;
                }
            }
        }
        throw tooLarge(file.toString(), MAX_MEGABYTES);
    }

    private static BadInput tooLarge(String name, int mostMegabytes) {
        return new BadInput(name + ": is larger than the limit of " + mostMegabytes + " MB");
    }

    /** Unpacks gzip, a ZIP archive of one file, or a workbook. Refuses what is empty, too large or no text at all. */
    public static Text of(byte[] content, String name, int mostMegabytes) {
        List<Text> sheets = new ArrayList<>();
        for (Map.Entry<String, byte[]> part :
                Archives.unpacked(content, name, mostMegabytes).entrySet()) {
            Text text = unpacked(part.getValue(), name, mostMegabytes);
            text.sheetName = Faults.printable(part.getKey(), 40);
            sheets.add(text);
        }
        sheets.get(0).laterSheets = sheets.subList(1, sheets.size());
        return sheets.get(0);
    }

    private static Text unpacked(byte[] bytes, String name, int mostMegabytes) {
        if (bytes.length > mostMegabytes << 20) {
            throw tooLarge(name, mostMegabytes);
        }
        String magic = Archives.magic(bytes);
        if (magic.equals("PK\3\4")) {
            throw new BadInput(name + ": holds another archive or a workbook; unpack it");
        }
        Text text = decoded(bytes, name, magic);
        String head = text.head();
        if (head.indexOf('\0') >= 0) {
            throw new BadInput(name + ": is not a text file");
        }
        if (bytes.length <= HEAD_BYTES && head.isBlank()) {
            throw new BadInput(name + ": is empty");
        }
        return text;
    }

    private static Text decoded(byte[] bytes, String name, String magic) {
        if (magic.equals("\377\376\0\0") || magic.equals("\0\0\376\377")) {
            return new Text(name, bytes, 0, Charset.forName("UTF-32"));
        }
        if (magic.startsWith("\377\376") || magic.startsWith("\376\377")) {
            return new Text(name, bytes, 2, bytes[0] == (byte) 0xFF ? UTF_16LE : UTF_16BE);
        }
        // Without a mark, UTF-16 shows in the zero half of each Latin letter.
        if (bytes.length >= 4 && (bytes[0] == 0) != (bytes[1] == 0)) {
            return new Text(name, bytes, 0, bytes[0] == 0 ? UTF_16BE : UTF_16LE);
        }
        int offset = magic.startsWith("\357\273\277") ? 3 : 0;
        return new Text(name, bytes, offset, isUtf8(bytes) ? UTF_8 : Charset.forName("windows-1252"));
    }

    /** One stray byte does not turn UTF-8 into a code page: letters of several bytes are no accident. */
    private static boolean isUtf8(byte[] bytes) {
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer scratch = CharBuffer.allocate(8192);
        long strayBytes = 0;
        long chars = 0;
        CoderResult result;
        do {
            result = decoder.decode(in, scratch.clear(), true);
            chars += scratch.position();
            if (result.isError()) {
                strayBytes += result.length();
                in.position(in.position() + result.length());
            }
        } while (!result.isUnderflow());
        long continuingBytes = bytes.length - strayBytes - chars;
        return strayBytes == 0 || continuingBytes > strayBytes;
    }

    /** Whether it is in no Unicode encoding, so that Windows-1252 is a guess. */
    public boolean isCodePage() {
        return !charset.name().startsWith("UTF");
    }

    /** A workbook's sheets, of which this is the first; or else just this. */
    public List<Text> sheets() {
        return Stream.concat(Stream.of(this), laterSheets.stream()).toList();
    }

    /** Empty unless it is a workbook's. */
    public String sheetName() {
        return sheetName;
    }

    /** What messages call it. */
    public String name() {
        return name;
    }

    /** The beginning, which is enough to tell a format by. */
    public String head() {
        return new String(bytes, offset, Math.min(bytes.length - offset, HEAD_BYTES), charset);
    }

    /** A new reader from the beginning. It holds nothing that needs closing. */
    public Reader reader() {
        return new InputStreamReader(new ByteArrayInputStream(bytes, offset, bytes.length - offset), charset);
    }
}
