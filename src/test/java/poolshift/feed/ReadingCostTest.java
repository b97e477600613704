package poolshift.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadingCostTest {
    /** Half of a heap of 128 MB. */
    private static final long ROOM_BYTES = 63L << 20;

    @TempDir
    Path folder;

    private Path file(String packing, String text) throws IOException {
        Path file = folder.resolve("sun");
        try (OutputStream plain = Files.newOutputStream(file);
                OutputStream out =
                        switch (packing) {
                            case "gzip" -> new GZIPOutputStream(plain);
                            case "zip" -> new ZipOutputStream(plain);
                            default -> plain;
                        }) {
            if (out instanceof ZipOutputStream zip) {
                zip.putNextEntry(new ZipEntry("empty"));
                zip.putNextEntry(new ZipEntry("sun.csv"));
            }
            out.write(text.getBytes(UTF_8));
        }
        return file;
    }

    @Test
    void twoYearsOfFiveMinuteRowsFit() throws IOException {
        Path file = file("none", "2024-06-21T10:00:00-07:00,1234.567\r\n".repeat(2 * 366 * 288));

        assertThatCode(() -> ReadingCost.check(file, ROOM_BYTES)).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource({
        "none, '', '1,1\n'",
        "none, '', '1,1\r'",
        "none, '{\"kw\":[', '0,'",
        "gzip, '', '1,1\n'",
        "zip, '', '1,1\n'"
    })
    void aSmallFileOfManyValuesIsRefused(String packing, String head, String row) throws IOException {
        Path file = file(packing, head + row.repeat(600_000));

        assertThatThrownBy(() -> ReadingCost.check(file, ROOM_BYTES))
                .hasMessageContaining("sun: is too large", "63 MB");
    }
}
