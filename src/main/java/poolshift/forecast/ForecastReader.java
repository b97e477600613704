package poolshift.forecast;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import poolshift.model.BadInput;
import poolshift.model.Forecast;
import poolshift.table.Faults;
import poolshift.table.Limits;
import poolshift.table.LocatedJson;
import poolshift.table.Text;

/**
 * Reads a forecast in any supported format, which it tells by the content. Whatever the bytes, it throws only
 * {@link BadInput}. It holds no state, so threads may share one.
 */
public final class ForecastReader {
    private final ReadOptions options;
    private final boolean shapeOnly;

    public ForecastReader(ReadOptions options) {
        this(options, false);
    }

    private ForecastReader(ReadOptions options, boolean shapeOnly) {
        this.options = options;
        this.shapeOnly = shapeOnly;
    }

    /** For a forecast that will be fitted: it needs no unit, and irradiance needs no peak. */
    public ForecastReader forShape() {
        return new ForecastReader(options, true);
    }

    /** Up to 256 MB and 2,000,000 values. */
    public ForecastReading read(Path file) {
        return read(Text.read(file), Limits.FILE);
    }

    /** A message, of up to 4 MB and 200,000 values. */
    public ForecastReading read(byte[] content, String sourceName) {
        return read(Text.of(content, sourceName, Forecast.MAX_MESSAGE_BYTES >> 20), Limits.MESSAGE);
    }

    private ForecastReading read(Text text, Limits limits) {
        Faults faults = new Faults(text.name());
        List<Sheet> sheets = text.sheets().stream()
                .flatMap(part -> sheets(part, limits, faults).stream())
                .toList();
        if (sheets.isEmpty()) {
            throw CsvSheets.noTable(text, faults);
        }
        return new SheetReader(Sheets.choose(sheets, options), options, limits, faults).read(shapeOnly);
    }

    private List<Sheet> sheets(Text text, Limits limits, Faults faults) {
        String head = text.head().stripLeading().toLowerCase(Locale.ROOT);
        if (head.startsWith("{")
                || head.startsWith("/*")
                || head.matches("(?s)//[^\\n]*\\s+[\\[{].*")
                || head.matches("(?s)\\[\\s*[-\\d\\[\\]{\"].*")) {
            return new JsonSheets(options, faults).read(LocatedJson.parse(text, limits, faults));
        }
        if (!head.startsWith("<")) {
            return CsvSheets.read(text, faults);
        }
        if (head.contains("<html") || head.contains("<!doctype html")) {
            throw faults.fatal(0, "is a web page, not a forecast; the source may have sent an error or a sign-in");
        }
        if (head.contains("<!doctype")) {
            throw faults.fatal(0, EntsoeXml.HAS_DOCTYPE);
        }
        return List.of(new EntsoeXml(limits, faults).read(text));
    }
}
