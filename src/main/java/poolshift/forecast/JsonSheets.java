package poolshift.forecast;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.table.BadValue;
import poolshift.table.DecimalMark;
import poolshift.table.Faults;
import poolshift.table.LocatedJson;
import poolshift.table.Names;
import poolshift.table.Row;
import poolshift.table.Timestamps;
import poolshift.table.Unit;

/** Forecasts in JSON: Poolshift's own format, and what some publishers mean by the tables in theirs. */
final class JsonSheets {
    private static final List<String> OWN_FIELDS = List.of("start", "step_minutes", "kw");
    private static final List<String> HOME_ASSISTANT_LISTS = List.of("detailedForecast", "detailedHourly");

    private final ReadOptions options;
    private final Faults faults;

    JsonSheets(ReadOptions options, Faults faults) {
        this.options = options;
        this.faults = faults;
    }

    List<Sheet> read(LocatedJson root) {
        if (root.has("utc_offset_seconds")) {
            return openMeteo(root);
        }
        if (root.get("result").has("watts")) {
            return List.of(forecastSolar(root));
        }
        LocatedJson attributes = root.has("attributes") ? root.get("attributes") : root;
        for (String name : HOME_ASSISTANT_LISTS) {
            if (attributes.has(name)) {
                Source source = new Source("home-assistant-solcast").in(Unit.KW).with(DecimalMark.POINT);
                return tables(attributes.get(name), root).stream()
                        .map(sheet -> sheet.from(source))
                        .toList();
            }
        }
        boolean own = OWN_FIELDS.stream().anyMatch(root::has);
        if (own && (root.has("step_minutes") || root.has("slot_minutes"))) {
            return List.of(own(root));
        }
        List<Sheet> sheets = JsonTables.in(root.has("forecasts") ? root.get("forecasts") : root, root, faults);
        if (sheets.isEmpty() && own) {
            return List.of(own(root));
        } else if (sheets.isEmpty()
                || root.has("entity_id")
                || root.get("message").has("ratelimit")) {
            throw unknown(root);
        }
        return sheets;
    }

    private List<Sheet> tables(LocatedJson part, LocatedJson root) {
        List<Sheet> sheets = JsonTables.in(part, root, faults);
        if (sheets.isEmpty()) {
            throw faults.fatal(part.line(), "has no values");
        }
        return sheets;
    }

    /** Also takes what {@code forecast --json} prints, and lists with other names than {@code kw}. */
    private Sheet own(LocatedJson root) {
        String stepName = root.has("slot_minutes") && !root.has("step_minutes") ? "slot_minutes" : "step_minutes";
        List<String> series = root.fields().keySet().stream()
                .filter(name -> name.equals("kw") || !root.get(name).items().isEmpty())
                .toList();
        for (String name : List.of("start", stepName, series.isEmpty() ? "kw" : series.get(0))) {
            if (!root.has(name)) {
                String misspelt = Names.nearest(name, root.fields().keySet())
                        .map(near -> "; is " + Faults.quote(near) + " meant to be it?")
                        .orElse("");
                faults.add(root.line(), "the field " + name + " is missing" + misspelt);
            }
        }
        if (!root.get("kw").cell().isEmpty() && root.get("kw").items().isEmpty()) {
            faults.add(root.get("kw").line(), "kw must be a list of numbers, such as [0,0,12.5]");
        }
        faults.throwIfAny();
        Timestamps timestamps = new Timestamps(options::dateOrder);
        Instant start = field(root, "start", text -> timestamps.parse(text).in(options.zone()), Instant.EPOCH);
        Duration step = field(root, stepName, Timestamps::length, Duration.ZERO);
        faults.throwIfAny();
        return evenSteps(root, series, start, step);
    }

    /** Notes why a field cannot be read, and gives a stand-in so that the next can be tried. */
    private <T> T field(LocatedJson root, String name, Function<String, T> reading, T standIn) {
        LocatedJson field = root.get(name);
        try {
            return reading.apply(field.cell());
        } catch (BadValue e) {
            faults.add(field.line(), e.about(name, field.cell()));
            return standIn;
        }
    }

    private Sheet evenSteps(LocatedJson root, List<String> series, Instant start, Duration step) {
        String period = step.toString();
        List<LocatedJson> lists = series.stream().map(root::get).toList();
        LocatedJson longest = Collections.max(
                lists, Comparator.comparingInt(list -> list.items().size()));
        IntFunction<Row> row = index -> {
            List<String> cells =
                    new ArrayList<>(List.of(start.plus(step.multipliedBy(index)).toString(), period));
            lists.forEach(list -> cells.add(list.item(index).cell()));
            return new Row(longest.item(index).line(), cells);
        };
        return new Sheet(
                new Source("json").with(DecimalMark.POINT),
                new Row(
                        longest.line(),
                        Stream.concat(Stream.of("start", "period"), series.stream())
                                .toList()),
                test -> IntStream.range(0, longest.items().size()).mapToObj(row).anyMatch(test));
    }

    private List<Sheet> openMeteo(LocatedJson root) {
        ZoneOffset offset = Timestamps.offsetOfSeconds(
                        root.get("utc_offset_seconds").cell())
                .orElseThrow(() -> faults.fatal(root.line(), "utc_offset_seconds is not an offset in seconds"));
        return tables(root, root).stream()
                .map(sheet -> sheet.from(Source.openMeteo(offset)))
                .toList();
    }

    /** Power at instants from sunrise to sunset. The nights at both ends are dark as far as the site's own midnight. */
    private Sheet forecastSolar(LocatedJson root) {
        Source source = new Source("forecast-solar").with(DecimalMark.POINT);
        source.stamp = Stamp.INSTANT;
        LocatedJson zone = root.get("message").get("info").get("timezone");
        try {
            source.zone = zone.text().isEmpty() ? null : ZoneId.of(zone.text());
        } catch (DateTimeException e) {
            throw faults.fatal(zone.line(), "timezone " + Faults.quote(zone.text()) + " is not a known zone");
        }
        LocatedJson watts = root.get("result").get("watts");
        List<Row> rows = new ArrayList<>();
        for (Map.Entry<String, LocatedJson> point : watts.fields().entrySet()) {
            rows.add(new Row(
                    point.getValue().line(),
                    List.of(point.getKey(), point.getValue().cell())));
        }
        if (!rows.isEmpty()) {
            Row last = rows.get(rows.size() - 1);
            addMidnight(rows, rows.get(0), source.zone, 0);
            addMidnight(rows, last, source.zone, 1);
        }
        return Sheet.of(source, new Row(watts.line(), List.of("time", "watts")), rows);
    }

    private void addMidnight(List<Row> rows, Row edge, @Nullable ZoneId site, int daysLater) {
        try {
            Timestamps.Written time = new Timestamps(options::dateOrder).parse(edge.cell(0));
            ZoneOffset offset = time.offset();
            ZoneId zone =
                    site != null ? site : offset == null || offset.equals(ZoneOffset.UTC) ? options.zone() : offset;
            Instant midnight = LocalDate.ofInstant(time.in(zone), zone)
                    .plusDays(daysLater)
                    .atStartOfDay(zone)
                    .toInstant();
            if (edge.cell(1).equals("0")) {
                rows.add(new Row(edge.line(), List.of(midnight.toString(), "0")));
            }
        } catch (BadValue e) {
            faults.add(edge.line(), e.about("time", edge.cell(0)));
        }
    }

    private BadInput unknown(LocatedJson root) {
        if (root.has("entity_id")) {
            return faults.fatal(0, "this Home Assistant entity has no detailedForecast; turn that attribute on");
        }
        if (!root.get("result").fields().isEmpty() && root.has("message")) {
            return faults.fatal(
                    0, "this answer does not say whether it is in W or Wh; ask Forecast.Solar for /estimate/");
        }
        return Stream.of(
                        root.get("reason"),
                        root.get("response_status").get("message"),
                        root.get("message").get("text"),
                        root.get("message"),
                        root.get("error"))
                .map(LocatedJson::text)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .map(text -> faults.fatal(0, "is an error message, not a forecast: " + Faults.printable(text, 200)))
                .orElseGet(() -> faults.fatal(
                        0,
                        "is JSON, but has no list of records with a time and a number, and is not such as "
                                + "{\"start\":\"2013-06-21T00:00:00-07:00\",\"step_minutes\":60,\"kw\":[0,0,12.5]}"));
    }
}
