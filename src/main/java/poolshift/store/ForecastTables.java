package poolshift.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.SavedState.OfSource;
import poolshift.model.Forecast;

/** Each source's forecast, to rows and back. */
final class ForecastTables {
    private static final int FIRST_SCHEMA_WITH_SOURCES = 3;

    private record Source(String name, boolean fed) {}

    private ForecastTables() {}

    /** An older schema is read as its migration would leave it. */
    static void read(Connection connection, int version, Backlog into) throws SQLException {
        Map<Source, List<Forecast.Period>> periods = new HashMap<>();
        Sql.each(
                connection,
                version < FIRST_SCHEMA_WITH_SOURCES
                        ? "SELECT *, '' AS source, 1 AS fed FROM forecast ORDER BY start_ms"
                        : "SELECT * FROM forecast LEFT JOIN forecast_source USING (source) ORDER BY source, start_ms",
                row -> Map.entry(
                        new Source(Sql.text(row, "source"), row.getBoolean("fed")),
                        new Forecast.Period(row.getLong("start_ms"), row.getLong("end_ms"), row.getDouble("kw"))),
                row -> periods.computeIfAbsent(row.getKey(), first -> new ArrayList<>())
                        .add(row.getValue()));
        Map<String, OfSource> sources = new HashMap<>();
        try {
            periods.forEach((source, own) -> sources.put(source.name(), new OfSource(new Forecast(own), source.fed())));
        } catch (IllegalArgumentException e) {
            throw Database.damage("the forecast makes no sense", e);
        }
        into.forecasts = Map.copyOf(sources);
        into.writtenForecasts = into.forecasts;
    }

    /** @param written what the disk holds; null if that is not known */
    static void write(Connection connection, @Nullable Map<String, OfSource> written, Map<String, OfSource> sources)
            throws SQLException {
        if (written == null) {
            Sql.run(connection, "DELETE FROM forecast");
            Sql.run(connection, "DELETE FROM forecast_source");
        }
        Map<String, OfSource> before = written == null ? Map.of() : written;
        Set<String> names = new TreeSet<>(before.keySet());
        names.addAll(sources.keySet());
        for (String name : names) {
            OfSource old = before.get(name);
            OfSource source = sources.get(name);
            if (source == null) {
                Sql.run(connection, "DELETE FROM forecast WHERE source = ?", name);
                Sql.run(connection, "DELETE FROM forecast_source WHERE source = ?", name);
            } else if (!source.equals(old)) {
                Sql.run(connection, "REPLACE INTO forecast_source VALUES (?, ?)", name, source.fed());
                writePeriods(connection, name, old == null ? Forecast.EMPTY : old.forecast(), source.forecast());
            }
        }
    }

    /** Only the periods that differ, since a new forecast leaves most of the old one. */
    private static void writePeriods(Connection connection, String source, Forecast written, Forecast forecast)
            throws SQLException {
        Set<Forecast.Period> stale = new HashSet<>(written.periods());
        List<Forecast.Period> fresh = new ArrayList<>();
        for (Forecast.Period period : forecast.periods()) {
            if (!stale.remove(period)) {
                fresh.add(period);
            }
        }
        Sql.runForEach(
                connection,
                "DELETE FROM forecast WHERE source = ? AND start_ms = ?",
                stale,
                old -> Sql.row(source, old.startMs()));
        Sql.runForEach(
                connection,
                "REPLACE INTO forecast VALUES (?, ?, ?, ?)",
                fresh,
                period -> Sql.row(source, period.startMs(), period.endMs(), period.kw()));
    }
}
