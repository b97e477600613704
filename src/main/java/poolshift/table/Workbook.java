package poolshift.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import poolshift.model.BadInput;

/** Turns the visible sheets of an .xlsx file into CSV, a line for each row, so that all else reads only text. */
final class Workbook {
    private static final int MAX_ROWS = 1 << 20;

    /** The parts of a number's format that are no field of a date: texts, escapes, colours and locales. */
    private static final Pattern NOT_FIELDS =
            Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[(?![hms]++])[^]]*+]|general|red");

    private enum Shown {
        NUMBER,
        CLOCK,
        DATE
    }

    private final Map<String, Shown> formats = new HashMap<>();
    private final LocalDate dayZero;
    private final String name;
    private final int mostMegabytes;
    private long chars;

    private Workbook(boolean from1904, String name, int mostMegabytes) {
        this.dayZero = from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
        this.name = name;
        this.mostMegabytes = mostMegabytes;
    }

    /** A formula gives the value that was saved with it. */
    static Map<String, byte[]> sheets(byte[] content, boolean from1904, String name, int mostMegabytes)
            throws IOException {
        Map<String, byte[]> sheets = new LinkedHashMap<>();
        try (ReadableWorkbook book =
                new ReadableWorkbook(new ByteArrayInputStream(content), new ReadingOptions(true, true))) {
            Workbook workbook = new Workbook(from1904 || book.isDate1904(), name, mostMegabytes);
            for (Sheet sheet : book.getSheets().limit(Text.MAX_SHEETS).toList()) {
                String csv = sheet.getVisibility() == SheetVisibility.VISIBLE ? workbook.csv(sheet) : "";
                if (!csv.isBlank()) {
                    sheets.put(String.valueOf(sheet.getName()), csv.getBytes(UTF_8));
                }
            }
        }
        if (sheets.isEmpty()) {
            throw new BadInput(name + ": is empty");
        }
        return sheets;
    }

    private String csv(Sheet sheet) throws IOException {
        StringBuilder csv = new StringBuilder();
        int line = 1;
        try (var rows = sheet.openStream()) {
            for (var each = rows.iterator(); each.hasNext(); ) {
                var row = each.next();
                int skipped = Math.max(0, Math.min(row.getRowNum(), MAX_ROWS) - line);
                count(skipped + row.getCellCount());
                csv.append("\n".repeat(skipped));
                line += skipped + 1;
                String commas = "";
                for (Cell cell : row) {
                    String text = cell == null ? "" : text(cell);
                    count(text.length());
                    csv.append(commas).append(text.isEmpty() ? "" : quoted(text));
                    commas = ",";
                }
                csv.append('\n');
            }
        }
        return csv.toString();
    }

    /** Many cells may share one long text, or lie far apart. */
    private void count(int more) {
        chars += more;
        if (chars > (long) mostMegabytes << 20) {
            throw Archives.tooLarge(name, mostMegabytes);
        }
    }

    private static String quoted(String text) {
        return '"' + text.replace("\"", "\"\"").replace('\n', ' ').replace('\r', ' ') + '"';
    }

    private String text(Cell cell) {
        if (!(cell.getValue() instanceof BigDecimal number) || Math.abs((long) number.scale()) > 400) {
            return cell.getValue() == null ? Objects.requireNonNullElse(cell.getRawValue(), "") : cell.getText();
        }
        Shown shown = shown(cell);
        if (shown == Shown.NUMBER || number.signum() < 0 || number.doubleValue() > 1e6) {
            // A spreadsheet keeps 15 digits, and saves 17.
            BigDecimal kept = number.round(new MathContext(15)).stripTrailingZeros();
            return Math.abs(kept.scale()) > 30 ? kept.toString() : kept.toPlainString();
        }
        long seconds = Math.round(number.doubleValue() * ClockTime.DAY_SECONDS);
        return seconds <= ClockTime.DAY_SECONDS || (shown == Shown.CLOCK && seconds < 100 * 3600)
                ? String.format(Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60)
                : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                        dayZero.atStartOfDay().plusSeconds(seconds));
    }

    /** Only its format tells a time from a number. The numbered ones are those of ECMA-376. */
    private Shown shown(Cell cell) {
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        String format = cell.getDataFormatString();
        if (format == null) {
            return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 58)
                    ? Shown.DATE
                    : Shown.NUMBER;
        }
        return formats.computeIfAbsent(format, any -> {
            String fields = NOT_FIELDS
                    .matcher(Faults.printable(format, 255).toLowerCase(Locale.ROOT))
                    .replaceAll("");
            return fields.contains("y") || fields.contains("d")
                    ? Shown.DATE
                    : fields.contains("h") || fields.contains("s") ? Shown.CLOCK : Shown.NUMBER;
        });
    }
}
