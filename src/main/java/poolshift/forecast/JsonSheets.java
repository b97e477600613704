package poolshift.forecast;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import poolshift.model.BadInput;
import poolshift.table.BadValue;
import poolshift.table.DecimalMark;
import poolshift.table.Faults;
import poolshift.table.Names;
import poolshift.table.Row;

/** Forecasts in JSON: Poolshift's own, Open-Meteo's, Forecast.Solar's, and lists of records such as Solcast's. */
final class JsonSheets {
    private static final List<String> OWN_FIELDS = List.of("start", "step_minutes", "kw");
    private static final List<String> HOME_ASSISTANT_LISTS = List.of("detailedForecast", "detailedHourly");
    private static final List<String> RECORD_LISTS = List.of("forecasts", "estimated_actuals", "results", "data");

    private final ReadOptions options;
    private final Faults faults;

    JsonSheets(ReadOptions options, Faults faults) {
        this.options = options;
        this.faults = faults;
    }

    Sheet read(LocatedJson root) {
        if (root.has("utc_offset_seconds")) {
            return openMeteo(root);
        }
        if (root.get("result").has("watts")) {
            return forecastSolar(root);
        }
        LocatedJson attributes = root.has("attributes") ? root.get("attributes") : root;
        for (String name : HOME_ASSISTANT_LISTS) {
            if (attributes.has(name)) {
                Sheet sheet = records(attributes.get(name));
                Source source = new Source("home-assistant-solcast").in(Unit.KW).with(DecimalMark.POINT);
                return new Sheet(source, sheet.header(), sheet.rows());
            }
        }
        if (OWN_FIELDS.stream().anyMatch(root::has)) {
            return own(root);
        }
        return Stream.concat(Stream.of(root), RECORD_LISTS.stream().map(root::get))
                .filter(list -> !list.item(0).fields().isEmpty())
                .findFirst()
                .map(this::records)
                .orElseThrow(() -> unknown(root));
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
        return columns(
                new Source("json").with(DecimalMark.POINT),
                Stream.concat(Stream.of("start", "period"), series.stream()).toList(),
                index -> List.of(start.plus(step.multipliedBy(index)).toString(), period),
                series.stream().map(root::get).toList());
    }

    private Sheet openMeteo(LocatedJson root) {
        ZoneOffset offset = Timestamps.offsetOfSeconds(
                        root.get("utc_offset_seconds").cell())
                .orElseThrow(() -> faults.fatal(root.line(), "utc_offset_seconds is not an offset in seconds"));
        for (String section : List.of("minutely_15", "hourly")) {
            LocatedJson units = root.get(section + "_units");
            List<String> series = root.get(section).fields().keySet().stream()
                    .filter(name -> Unit.named(units.get(name).text()).orElse(null) == Unit.IRRADIANCE)
                    .toList();
            if (!series.isEmpty()) {
                LocatedJson times = root.get(section).get("time");
                return columns(
                        Source.openMeteo(offset).in(Unit.IRRADIANCE),
                        Stream.concat(Stream.of("time"), series.stream()).toList(),
                        index -> List.of(times.item(index).cell()),
                        series.stream().map(root.get(section)::get).toList());
            }
        }
        throw faults.fatal(0, "this answer from Open-Meteo holds no irradiance; ask for hourly=shortwave_radiation");
    }

    /** Lists side by side, after the cells that give each row's time. */
    private Sheet columns(Source source, List<String> names, IntFunction<List<String>> times, List<LocatedJson> lists) {
        LocatedJson longest = lists.stream()
                .reduce((one, other) -> other.items().size() > one.items().size() ? other : one)
                .orElseThrow();
        IntFunction<Row> row = index -> {
            List<String> cells = new ArrayList<>(times.apply(index));
            lists.forEach(list -> cells.add(list.item(index).cell()));
            return new Row(longest.item(index).line(), cells);
        };
        return new Sheet(
                source,
                new Row(longest.line(), names),
                test -> IntStream.range(0, longest.items().size()).mapToObj(row).anyMatch(test));
    }

    /** Power at instants from sunrise to sunset. The nights at both ends are known to be dark, and are added. */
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
            addMidnight(rows, rows.get(0), "00:00:00");
            addMidnight(rows, last, "24:00:00");
        }
        return Sheet.of(source, new Row(watts.line(), List.of("time", "watts")), rows);
    }

    private static void addMidnight(List<Row> rows, Row edge, String midnight) {
        if (edge.cell(1).equals("0")) {
            rows.add(new Row(edge.line(), List.of(edge.cell(0).replaceFirst("\\d\\d:\\d\\d:\\d\\d", midnight), "0")));
        }
    }

    private Sheet records(LocatedJson list) {
        Set<String> names = new LinkedHashSet<>();
        list.items().forEach(record -> names.addAll(record.fields().keySet()));
        Row header = new Row(list.line(), List.copyOf(names));
        if (!TimeColumns.isHeader(header)) {
            throw faults.fatal(
                    list.line(),
                    "these records need a time, such as start, and a value; their fields are " + Names.list(names));
        }
        return new Sheet(
                Source.recognise(Sheet.keys(header), "json").with(DecimalMark.POINT),
                header,
                test -> list.items().stream()
                        .map(record -> new Row(
                                record.line(),
                                names.stream()
                                        .map(name -> record.get(name).cell())
                                        .toList()))
                        .anyMatch(test));
    }

    private BadInput unknown(LocatedJson root) {
        if (root.has("entity_id")) {
            return faults.fatal(0, "this Home Assistant entity has no detailedForecast; turn that attribute on");
        }
        if (!root.get("result").fields().isEmpty()) {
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
                        "is JSON, but no forecast in a known format, such as "
                                + "{\"start\":\"2013-06-21T00:00:00-07:00\",\"step_minutes\":60,\"kw\":[0,0,12.5]}"));
    }
}
