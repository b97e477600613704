package poolshift.bench;

import static poolshift.model.Figures.plain;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import poolshift.fleet.FleetFile;
import poolshift.forecast.ForecastReader;
import poolshift.model.FleetDay;
import poolshift.model.Forecast;
import poolshift.model.Motor;
import poolshift.model.Profile;
import poolshift.model.Pump;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.OrTools;
import poolshift.plan.Policy;
import poolshift.plan.Problem;
import poolshift.solar.Fit;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Reading;
import poolshift.testing.Shared;

/** A year of {@code replay} as a whole process, beside OR-Tools doing nothing but each hour's plan of the same year. */
public final class ReplayBench {
    private static final ZoneId ZONE = ZoneId.of("America/Los_Angeles");
    private static final Duration SLOT = Duration.ofHours(1);
    private static final LocalDate FIRST = LocalDate.of(2022, 1, 1);

    private ReplayBench() {}

    public static void main(String[] args) {
        Path fleet = Shared.file("cases/paper-summer/fleet.csv");
        Path history = Shared.file("data/caiso-forecast-and-actual.csv");
        String options = "--slot 60m --fit --json --from 2022-01-01 --to 2022-12-31 --zone " + ZONE;
        long start = System.nanoTime();
        double gapClosed;
        try (Child replay =
                Child.poolshift("replay", "--fleet", fleet, "--history", history, List.of(options.split(" ")))) {
            if (replay.awaitExit() != 0) {
                throw new IllegalStateException(replay.err());
            }
            gapClosed = Cli.parse(replay.out()).get("gap_closed").asDouble();
        }
        double oursS = (System.nanoTime() - start) / 1e9;
        double theirsS = orToolsSeconds(
                FleetFile.read(fleet, SLOT, warning -> {}),
                new ForecastReader(Reading.in(ZONE)).read(history).forecast());
        System.out.println("| A year, 100 pumps, hourly | `replay`, whole process | Target | OR-Tools, the plans alone"
                + " | Ratio | Gap closed |\n|---|--:|--:|--:|--:|--:|");
        System.out.printf(
                "| CAISO 2022 | %s s | 20 s | %s s | %s | %s%% |%n",
                plain(oursS, 1), plain(theirsS, 1), plain(oursS / theirsS), plain(100 * gapClosed, 1));
    }

    private static double orToolsSeconds(List<Pump> fleet, Forecast forecast) {
        long nanos = 0;
        for (LocalDate date : FIRST.datesUntil(FIRST.plusYears(1)).toList()) {
            FleetDay day = FleetDay.of(fleet, date, SLOT, ZONE);
            Problem whole = new Problem(day.tasks(), Fit.of(day, forecast).target());
            Schedule followed = Policy.EDP_PLUS.plan(whole);
            for (int slot = 0; slot < whole.slots(); slot++) {
                Problem rest = restFrom(slot, whole, followed);
                long start = System.nanoTime();
                OrTools.leastMismatch(rest);
                nanos += System.nanoTime() - start;
            }
        }
        return nanos / 1e9;
    }

    private static Problem restFrom(int slot, Problem whole, Schedule followed) {
        List<Task> tasks = new ArrayList<>();
        for (int row = 0; row < followed.tasks(); row++) {
            Task task = whole.tasks().get(row);
            int left = 0;
            for (int later = slot; later < whole.slots(); later++) {
                left += followed.isOn(row, later) ? 1 : 0;
            }
            if (left > 0) {
                int from = Math.max(0, task.fromSlot() - slot);
                tasks.add(
                        new Task(task.pumpId(), task.powerW(), from, task.untilSlot() - slot, left, left, Motor.FREE));
            }
        }
        return new Problem(
                tasks, Profile.ofWatts(Arrays.copyOfRange(whole.target().toWatts(), slot, whole.slots())));
    }
}
