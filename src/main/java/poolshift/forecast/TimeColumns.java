package poolshift.forecast;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import poolshift.table.Names;
import poolshift.table.Row;

/**
 * Which columns of a table tell the time; -1 for one that it lacks.
 *
 * @param stamp the column that places a row, with or without a date
 * @param end where the row's period ends, beside a start
 * @param date the day of a stamp that has none
 * @param said what the stamp's name says that it marks, if anything
 * @param hourly whether the stamp numbers the hours of a day
 * @param zone as the stamp's name gives it
 */
record TimeColumns(
        int stamp, int end, int date, int length, @Nullable Stamp said, boolean hourly, @Nullable ZoneId zone) {
    private static final List<String> STARTS = List.of(
            "intervalstarttime",
            "start",
            "periodstart",
            "starttime",
            "startdate",
            "intervalstart",
            "datumvon",
            "mtu",
            "from",
            "von",
            "anfang",
            "begin",
            "hourbeginning");
    private static final List<String> ENDS = List.of(
            "intervalendtime",
            "end",
            "periodend",
            "endtime",
            "enddate",
            "intervalend",
            "datumbis",
            "until",
            "to",
            "bis",
            "ende",
            "hourending",
            "he");
    private static final List<String> TIMES =
            List.of("datetime", "timestamp", "time", "zeitstempel", "zeit", "uhrzeit", "hour", "stunde");
    private static final List<String> DATES = List.of("date", "datum", "day");
    private static final List<String> LENGTHS = List.of("period", "resolutioncode", "resolution");
    private static final List<String> HOURS = List.of("hour", "stunde", "hourbeginning", "hourending", "he");

    /** The zone that the end of a time column's key names, as in {@code MTU (CET/CEST)}. */
    private static final Map<String, String> ZONE_SUFFIXES = Map.of(
            "utc", "UTC",
            "gmt", "UTC",
            "cetcest", "Europe/Brussels",
            "cet", "Europe/Brussels",
            "eeteest", "Europe/Athens",
            "wetwest", "Europe/Lisbon",
            "local", "");

    static TimeColumns of(Row header) {
        List<String> keys = keys(header);
        int start = first(keys, STARTS);
        int end = first(keys, ENDS);
        int time = first(keys, TIMES);
        int date = first(keys, DATES);
        int stamp = start >= 0 ? start : end >= 0 ? end : time >= 0 ? time : date;
        String suffix = Names.key(header.cell(stamp)).substring(keys.get(stamp).length());
        String zone = ZONE_SUFFIXES.getOrDefault(suffix, "");
        return new TimeColumns(
                stamp,
                start >= 0 ? end : -1,
                stamp == date ? -1 : date,
                first(keys, LENGTHS),
                start >= 0 ? Stamp.START : end >= 0 ? Stamp.END : null,
                HOURS.contains(keys.get(stamp)),
                zone.isEmpty() ? null : ZoneId.of(zone));
    }

    /** Whether a row names a time and something else. A title such as {@code Date,2024-06-21} does not. */
    static boolean isHeader(Row row) {
        return row.cells().stream().filter(cell -> !cell.isEmpty()).count() > 1
                && row.cells().stream().noneMatch(cell -> cell.matches("\\d{1,4}[-/.:]\\d.*"))
                && keys(row).stream().anyMatch(key -> isTime(key) && !LENGTHS.contains(key));
    }

    /** The names of all columns that do not tell the time. */
    static List<String> others(Row header) {
        List<String> keys = keys(header);
        List<String> names = new ArrayList<>();
        for (int column = 0; column < keys.size(); column++) {
            if (!keys.get(column).isEmpty() && !isTime(keys.get(column))) {
                names.add(header.cell(column));
            }
        }
        return names;
    }

    /** For a header in which a time's name is misspelt. */
    static String suggestion(Row header) {
        List<String> usual = List.of("start", "date", "hour", "time", "timestamp", "period_start", "period_end");
        return header.cells().stream()
                .filter(cell -> !usual.contains(cell))
                .map(cell -> Names.suggestion(cell, usual))
                .filter(suggestion -> !suggestion.isEmpty())
                .findFirst()
                .orElse("");
    }

    private static boolean isTime(String key) {
        return Stream.of(STARTS, ENDS, TIMES, DATES, LENGTHS).anyMatch(keys -> keys.contains(key));
    }

    private static List<String> keys(Row header) {
        return Sheet.keys(header).stream()
                .map(key -> ZONE_SUFFIXES.keySet().stream()
                        .filter(key::endsWith)
                        .findFirst()
                        .map(suffix -> key.substring(0, key.length() - suffix.length()))
                        .orElse(key))
                .toList();
    }

    private static int first(List<String> keys, List<String> wanted) {
        return wanted.stream()
                .filter(keys::contains)
                .findFirst()
                .map(keys::indexOf)
                .orElse(-1);
    }
}
