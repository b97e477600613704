package poolshift.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import poolshift.control.api.Changes;
import poolshift.control.api.DayResult;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Input;
import poolshift.control.api.Interval;
import poolshift.control.api.Mode;
import poolshift.control.api.Reply;
import poolshift.control.api.SavedState;
import poolshift.model.Forecast;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Profile;
import poolshift.model.SourceName;

/** Things to store. No two fields of one record are alike, so that crossed columns show. */
public final class Samples {
    static final LocalDate DAY = LocalDate.of(2024, 6, 21);
    static final long DAY_MS = 86_400_000;
    static final long NOON_MS = DAY.toEpochDay() * DAY_MS + DAY_MS / 2;
    static final Forecast FORECAST = new Forecast(List.of(
            new Forecast.Period(NOON_MS, NOON_MS + 900_000, 12.5),
            new Forecast.Period(NOON_MS + 1_800_000, NOON_MS + 3_600_000, 0.1)));

    /** As an older schema's one forecast is migrated. */
    static final Map<String, SavedState.OfSource> PLAIN_FORECAST =
            Map.of(SourceName.PLAIN, new SavedState.OfSource(FORECAST, true));

    static final Map<String, SavedState.OfSource> FORECASTS = Map.of(
            SourceName.PLAIN,
            new SavedState.OfSource(FORECAST, true),
            "west",
            new SavedState.OfSource(FORECAST.scaled(2), false));

    private Samples() {}

    static SavedState.OfFleet fleet(long aliveMs) {
        return new SavedState.OfFleet(aliveMs, NOON_MS + 1, true, -1.5, NOON_MS + 2, NOON_MS + 3);
    }

    static SavedState.OfPump pump(String id, long seq, LocalDate day, Mode mode) {
        return new SavedState.OfPump(
                id,
                "tasmota#%prefix%/" + id + "#1",
                seq,
                day,
                true,
                NOON_MS + 4,
                NOON_MS + 5,
                List.of(NOON_MS - 9, NOON_MS - 8, NOON_MS - 7),
                List.of(NOON_MS - 9, NOON_MS - 7),
                List.of(NOON_MS + 6, NOON_MS + 7),
                mode,
                NOON_MS + 8,
                NOON_MS + 9,
                SavedState.NEVER,
                310.5,
                1020.25,
                0,
                3,
                NOON_MS + 10,
                600_000,
                1900.5);
    }

    /** Schema 1 had no relay and no count of failed starts. */
    public static SavedState.OfPump asInSchema1(SavedState.OfPump pump, long seqCeiling) {
        return withoutOptOut(pump, "", seqCeiling, 0);
    }

    static SavedState.OfPump asInSchema3(SavedState.OfPump pump) {
        return withoutOptOut(pump, pump.relayKey(), pump.seqCeiling(), pump.failedStarts());
    }

    private static SavedState.OfPump withoutOptOut(
            SavedState.OfPump pump, String relay, long seqCeiling, int failedStarts) {
        return new SavedState.OfPump(
                pump.id(),
                relay,
                seqCeiling,
                pump.day(),
                pump.running(),
                pump.changedMs(),
                pump.leaseEndMs(),
                pump.runEdges(),
                pump.starts(),
                pump.planEdges(),
                pump.mode(),
                pump.modeUntilMs(),
                pump.localUntilMs(),
                pump.dryRunMs(),
                pump.dryRunW(),
                pump.normalW(),
                0,
                failedStarts,
                SavedState.NEVER,
                0,
                0);
    }

    /** One that is done, or was cancelled before it began, is settled. */
    static EventRecord event(long number, String id, EventRecord.State state) {
        boolean begun = state == EventRecord.State.ACTIVE || state == EventRecord.State.DONE;
        return new EventRecord(
                number,
                new GridEvent(
                        id,
                        new Group("north/feeder 7"),
                        NOON_MS - 60_000,
                        GridEvent.OPEN_END,
                        GridEvent.Kind.LIMIT,
                        1500,
                        true,
                        300_000),
                "control/event/" + id,
                false,
                state,
                new EventRecord.Report(10.5, 9.5, 2.25, 1.75, 0.5, 2, 3, 4),
                List.of(
                        new EventRecord.Slot(NOON_MS - 60_000, NOON_MS, 4000, 1400L),
                        new EventRecord.Slot(NOON_MS, NOON_MS + 900_000, 4100, 0L),
                        new EventRecord.Slot(NOON_MS + 900_000, NOON_MS + 1_800_000, 4200, null),
                        new EventRecord.Slot(NOON_MS + 3_600_000, NOON_MS + 4_500_000, 0, null)),
                begun ? NOON_MS + 11 : SavedState.NEVER,
                state.isOver());
    }

    static SavedState.OfGroupDay groupDay(String path, LocalDate date) {
        return new SavedState.OfGroupDay(new Group(path), date, 900_000, Profile.ofWatts(1200, -1, 0), !path.isEmpty());
    }

    static Changes events(EventRecord... events) {
        return new Changes(
                fleet(NOON_MS),
                List.of(),
                List.of(),
                null,
                List.of(),
                List.of(),
                List.of(),
                true,
                List.of(events),
                List.of());
    }

    static Interval interval(long startMs) {
        return new Interval(startMs, startMs + 900_000, 1.5, 2.5, 3.5, 4.5, null, 0.25);
    }

    static Reply reply(boolean accepted, String message) {
        return new Reply(
                new Input.LiftLimit("control/limit"),
                Instant.ofEpochMilli(NOON_MS).atOffset(ZoneOffset.UTC),
                accepted,
                message,
                1,
                1);
    }

    /** A step that touches every table. */
    static Changes everything() {
        return new Changes(
                fleet(NOON_MS),
                List.of(pump("a", 17, DAY, Mode.SERVICE), pump("b", (1L << 53) - 1, DAY, Mode.AUTO)),
                List.of(),
                FORECASTS,
                List.of(interval(NOON_MS - 900_000)),
                List.of(
                        new DayResult(DAY.minusDays(1), "a", 7.5, 8, 2, false),
                        new DayResult(DAY.minusDays(1), "b", 6.25, 6, 1, true)),
                List.of(reply(true, "Lifted."), reply(false, "No pump 'é'; DROP TABLE pump.")),
                true,
                List.of(event(7, "peak", EventRecord.State.ACTIVE)),
                List.of(groupDay("", DAY), groupDay("north", DAY)));
    }

    /** A step that writes its number into the fleet's row, every pump's row and a new interval. */
    public static Changes step(long number, int pumps) {
        return new Changes(
                fleet(NOON_MS + number),
                IntStream.range(0, pumps)
                        .mapToObj(i -> pump("pump-" + i, number, DAY, Mode.AUTO))
                        .toList(),
                List.of(),
                null,
                List.of(interval(number)),
                List.of(),
                List.of(),
                true,
                List.of(),
                List.of());
    }

    static SavedState memoryOf(Changes changes) {
        return new SavedState(
                changes.fleet(),
                changes.pumps(),
                changes.forecasts(),
                changes.intervals(),
                changes.events(),
                changes.groupDays());
    }

    /** A store that does not wait for the disk. */
    public static Store openUnsynced(Path directory) {
        return Store.open(directory, List.of(), false, Store.RETRY_PAUSE);
    }

    /** Ends a store as a kill would, with what waited for a later transaction lost. */
    public static void kill(Store store) {
        store.release();
    }

    static void saveIn(Path directory, Changes changes) {
        try (Store store = openUnsynced(directory)) {
            store.save(changes);
        }
    }

    static SavedState loadFrom(Path directory) {
        try (Store store = openUnsynced(directory)) {
            return store.load();
        }
    }

    /** Has a command heed permissions, which root ignores until it gives up the right to. */
    public static List<String> unprivileged() {
        return System.getProperty("user.name").equals("root")
                ? List.of("setpriv", "--bounding-set=-dac_override,-dac_read_search")
                : List.of();
    }

    /** Zeroes the first page of a table. */
    public static void overwrite(Path directory, String table) throws SQLException, IOException {
        Path database = directory.resolve("poolshift.db");
        long page;
        try (var connection = DriverManager.getConnection("jdbc:sqlite:" + database)) {
            page = Sql.list(
                            connection,
                            "SELECT rootpage FROM sqlite_schema WHERE name = ?",
                            row -> row.getLong(1),
                            table)
                    .get(0);
        }
        try (RandomAccessFile file = new RandomAccessFile(database.toFile(), "rw")) {
            file.seek((page - 1) * Database.PAGE_BYTES);
            file.write(new byte[Database.PAGE_BYTES]);
        }
    }

    /** For a simulated clock, on which a real pause would differ from run to run. */
    public static Store openRetryingAtOnce(Path directory) {
        return Store.open(directory, List.of(), false, Duration.ZERO);
    }

    /** Runs statements as someone with the sqlite3 shell would. */
    public static void sql(Path directory, String statements) throws SQLException {
        try (var connection = DriverManager.getConnection("jdbc:sqlite:" + directory.resolve("poolshift.db"));
                var statement = connection.createStatement()) {
            statement.executeUpdate(statements);
        }
    }
}
