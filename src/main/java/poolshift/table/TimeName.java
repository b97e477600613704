package poolshift.table;

import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a column's name says about time.
 *
 * @param rank lower for a name that is surer of its role; {@link #LOOSE} if only one of its words says so
 * @param zone as in {@code Date (UTC)} or {@code MTU (CET/CEST)}
 */
public record TimeName(Role role, int rank, boolean hourly, @Nullable ZoneId zone) {
    static final int LOOSE = 100;

    /** In the order in which they are trusted to place a row. */
    public enum Role {
        START(
                "intervalstarttime start periodstart starttime startdate intervalstart datumvon mtu from von anfang begin hourbeginning",
                "start starts from begin beginning von"),
        END(
                "intervalendtime end periodend endtime enddate intervalend datumbis until to bis ende hourending he",
                "end ends ending to until bis"),
        TIME(
                "datetime timestamp time zeitstempel zeit uhrzeit hour stunde",
                "datetime timestamp time ts epoch unix dt hour hr"),
        DATE("date datum day", "date"),
        LENGTH("period resolutioncode resolution", ""),
        YEAR("year jahr yr", ""),
        MONTH("month monat mo mon", ""),
        DAY("dayofmonth tag dy", ""),
        MINUTE("minute", ""),
        NONE("", "");

        private final String names;
        private final String words;

        Role(String names, String words) {
            this.names = names;
            this.words = words;
        }
    }

    private static final Pattern ZONE = Pattern.compile(
            "(?i)(?:utc|gmt)\\h?([-+]\\d\\d?(?::\\d\\d)?)\\W*$|(utc|gmt|cet\\W?cest|cet|eet\\W?eest|wet\\W?west|local)\\W*$|(?<!\\p{L})(utc|gmt)(?!\\p{L})");
    private static final Map<String, String> ZONES = Map.of(
            "utc",
            "UTC",
            "gmt",
            "UTC",
            "cetcest",
            "Europe/Brussels",
            "cet",
            "Europe/Brussels",
            "eeteest",
            "Europe/Athens",
            "wetwest",
            "Europe/Lisbon");
    private static final Set<String> HOUR_WORDS = Set.of("hour", "hr", "he", "stunde", "hourbeginning", "hourending");

    public static TimeName of(String name) {
        String bare = name.length() > 200 ? "" : name;
        ZoneId zone = null;
        Matcher named = ZONE.matcher(bare);
        if (named.find()) {
            zone = zone(named);
            bare = named.replaceFirst("");
        }
        String key = Names.key(bare);
        List<String> words = Names.words(bare);
        boolean hourly = words.stream().anyMatch(HOUR_WORDS::contains);
        for (Role role : Role.values()) {
            int rank = key.isEmpty() ? -1 : List.of(role.names.split(" ")).indexOf(key);
            if (rank >= 0) {
                return new TimeName(role, rank, hourly, zone);
            }
        }
        for (Role role : Role.values()) {
            if (!Collections.disjoint(words, List.of(role.words.split(" ")))) {
                return new TimeName(role, LOOSE, hourly, zone);
            }
        }
        return new TimeName(Role.NONE, LOOSE, hourly, zone);
    }

    private static @Nullable ZoneId zone(Matcher named) {
        if (named.group(1) == null) {
            String id = ZONES.get(Names.key(named.group()));
            return id == null ? null : ZoneId.of(id);
        }
        try {
            return Timestamps.offset(null, named.group(1));
        } catch (BadValue e) {
            return null;
        }
    }

    /** The first column that a header names as a time, or -1. A title such as {@code Date,2024-06-21} names none. */
    public static int columnIn(Row row) {
        if (row.cells().stream().filter(cell -> !cell.isEmpty()).count() < 2
                || row.cells().stream().anyMatch(cell -> cell.matches("\\d{1,4}[-/.:]\\d.*"))) {
            return -1;
        }
        return IntStream.range(0, Math.min(row.width(), Limits.NAMES))
                .filter(column -> of(row.cell(column)).placesRows())
                .findFirst()
                .orElse(-1);
    }

    /** For a header in which a time's name is misspelt. */
    public static String suggestion(List<String> names) {
        List<String> usual = List.of("start", "date", "hour", "time", "timestamp", "period_start", "period_end");
        return names.stream()
                .filter(name -> !usual.contains(name))
                .map(name -> Names.suggestion(name, usual))
                .filter(suggestion -> !suggestion.isEmpty())
                .findFirst()
                .orElse("");
    }

    public boolean isSure() {
        return rank < LOOSE;
    }

    public boolean placesRows() {
        return isSure() && role.compareTo(Role.DATE) <= 0;
    }
}
