package poolshift.replay;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import poolshift.control.api.Command;
import poolshift.model.Pump;
import poolshift.plan.Policy;

/**
 * A fleet on recorded days, from one date to another inclusive.
 *
 * @param policy of {@code day_ahead} and {@code live}; hindsight is always {@code edp+}
 * @param fit whether each day's forecast is scaled to the fleet, and its measurements by the same factor
 */
public record Replay(
        List<Pump> fleet,
        Recording recording,
        LocalDate from,
        LocalDate to,
        Duration slot,
        ZoneId zone,
        Policy policy,
        boolean fit) {

    /**
     * Each strategy's score, and what it was taken over.
     *
     * @param days those that have a forecast and a measurement, and so are scored
     * @param unmeasuredSlots intervals of those days that have no measurement, and are not scored
     * @param unforecastHours time of those days that the forecast does not cover
     */
    public record Result(
            int days, int unmeasuredSlots, double unforecastHours, double generationKwh, Map<Strategy, Score> scores) {

        public Score of(Strategy strategy) {
            return Objects.requireNonNull(scores.get(strategy));
        }

        /** How much of the RMS gap from {@code day_ahead} to hindsight {@code live} closes; NaN without a gap. */
        public double gapClosed() {
            double dayAheadKw = of(Strategy.DAY_AHEAD).rmsKw();
            double gapKw = dayAheadKw - of(Strategy.HINDSIGHT).rmsKw();
            return gapKw < 0.001 ? Double.NaN : (dayAheadKw - of(Strategy.LIVE).rmsKw()) / gapKw;
        }
    }

    public int days() {
        return (int) (to.toEpochDay() - from.toEpochDay()) + 1;
    }

    /** Runs every strategy, and after each day says how many are done. */
    public Result run(IntConsumer progress) {
        return run(progress, command -> {});
    }

    Result run(IntConsumer progress, Consumer<Command> liveCommands) {
        List<Day> days = Day.allOf(this);
        Map<Strategy, Tally> tallies = new EnumMap<>(Strategy.class);
        List<Runner> runners = new ArrayList<>();
        for (Strategy strategy : Strategy.values()) {
            Tally tally = new Tally(this, days);
            tallies.put(strategy, tally);
            runners.add(
                    switch (strategy) {
                        case TIMERS -> new Timers(this, days, tally);
                        case DAY_AHEAD -> new DailyPlans(this, days, tally, policy, Day::targetKw);
                        case LIVE -> new LiveLoop(this, days, tally, liveCommands);
                        case HINDSIGHT -> new DailyPlans(this, days, tally, Policy.EDP_PLUS, Day::hindsightKw);
                    });
        }
        int done = 0;
        for (int index = 0; index < days.size(); index++) {
            for (Runner runner : runners) {
                runner.runDay(index);
            }
            if (includes(days.get(index).date())) {
                progress.accept(++done);
            }
        }
        runners.forEach(Runner::finish);
        Map<Strategy, Score> scores = new EnumMap<>(Strategy.class);
        tallies.forEach((strategy, tally) -> scores.put(strategy, tally.score()));
        List<Day> scored = days.stream().filter(Day::scored).toList();
        return new Result(
                scored.size(),
                scored.stream().mapToInt(Day::unmeasuredSlots).sum(),
                scored.stream().mapToDouble(Day::unforecastHours).sum(),
                scored.stream().mapToDouble(Day::generationKwh).sum(),
                scores);
    }

    boolean includes(LocalDate date) {
        return !date.isBefore(from) && !date.isAfter(to);
    }

    boolean isOvernight() {
        return fleet.stream().anyMatch(pump -> pump.window().crossesMidnight());
    }
}
