package poolshift.forecast;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import poolshift.model.BadInput;
import poolshift.model.Forecast;
import poolshift.table.Faults;
import poolshift.table.Table;
import poolshift.table.Text;

/** Reads a forecast in one of Poolshift's own formats. It throws only {@link BadInput}. */
public final class ForecastReader {
    private final ReadOptions options;

    public ForecastReader(ReadOptions options) {
        this.options = options;
    }

    public ForecastReading read(Path file) {
        return read(Text.read(file));
    }

    public ForecastReading read(byte[] content, String sourceName) {
        return read(Text.of(content, sourceName));
    }

    private ForecastReading read(Text text) {
        TreeMap<Long, Double> values = new TreeMap<>();
        boolean json = text.head().strip().startsWith("{");
        String column = "kw";
        try {
            if (json) {
                JsonNode root = new ObjectMapper().readTree(text.reader());
                long startMs = epochMs(root.path("start").asText());
                for (JsonNode kw : root.path("kw")) {
                    values.put(startMs, kw.isNull() ? Double.NaN : Double.parseDouble(kw.asText()));
                    startMs += root.path("step_minutes").asLong() * 60_000;
                }
            } else {
                Table table = Table.find(text, row -> row.width() > 1).orElseThrow();
                boolean hourly = table.header().cell(1).equals("hour");
                int index = options.column() == null
                        ? hourly ? 2 : 1
                        : table.header().cells().indexOf(options.column());
                column = table.header().cells().get(index);
                table.forEachRow(
                        new Faults(text.name()),
                        row -> values.put(
                                hourly
                                        ? LocalDate.parse(row.cell(0))
                                                .atTime(Integer.parseInt(row.cell(1)), 0)
                                                .atZone(options.zone())
                                                .toInstant()
                                                .toEpochMilli()
                                        : epochMs(row.cell(0)),
                                row.cell(index).isEmpty() ? Double.NaN : Double.parseDouble(row.cell(index))));
            }
            Unit unit = Unit.inName(column).orElse(Unit.KW);
            List<Forecast.Period> periods = new ArrayList<>();
            long lengthMs = 3_600_000;
            for (var entry : values.entrySet()) {
                Long next = values.higherKey(entry.getKey());
                lengthMs = next == null ? lengthMs : next - entry.getKey();
                if (!entry.getValue().isNaN()) {
                    double kw = Math.max(0, entry.getValue()) * unit.kilo() * options.scale();
                    periods.add(new Forecast.Period(entry.getKey(), entry.getKey() + lengthMs, kw));
                }
            }
            if (periods.isEmpty()) {
                throw new BadInput("it has no values");
            }
            return new ForecastReading(
                    new Forecast(periods), json ? "json" : "csv", column, unit, options.zone().getId(), Stamp.START, List.of());
        } catch (IOException | RuntimeException e) {
            throw new BadInput(text.name() + ": is not a forecast: " + e.getMessage());
        }
    }

    private static long epochMs(String time) {
        return OffsetDateTime.parse(time).toInstant().toEpochMilli();
    }
}
