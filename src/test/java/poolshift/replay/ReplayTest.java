package poolshift.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.control.api.Command;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.model.MotorLimits;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.plan.Policy;

class ReplayTest {
    private static final ZoneId ZONE = ZoneId.of("Europe/Brussels");
    private static final Duration HOUR = Duration.ofHours(1);

    /** The clocks go forward on the third of these days. */
    private static final LocalDate FIRST = LocalDate.of(2024, 3, 29);

    private static final Horizon HOURS = new Horizon(FIRST.atStartOfDay(ZONE).toInstant(), HOUR, 5 * 24 - 1, ZONE);
    private static final List<Pump> FLEET = IntStream.range(0, 20)
            .mapToObj(i -> Pump.of("p" + i, 1000, Duration.ofHours(4 + i % 3), Window.ofHours(i % 7, 19 + i % 5))
                    .withLimits(MotorLimits.NONE))
            .toList();

    private static double[] sun(double cloudiness) {
        Random random = new Random(1);
        return IntStream.range(0, HOURS.slots())
                .mapToDouble(slot -> Math.max(0, 13 * Math.sin((slot % 24 - 6) * Math.PI / 12))
                        * (1 - cloudiness * random.nextDouble()))
                .toArray();
    }

    private static Replay replay(List<Pump> fleet, double[] actualKw, Duration slot, Policy policy, boolean fit) {
        Recording recording = new Recording(Forecast.of(HOURS, sun(0)), Forecast.of(HOURS, actualKw));
        return new Replay(fleet, recording, FIRST, FIRST.plusDays(4), slot, ZONE, policy, fit);
    }

    private static List<Command> commands(double[] actualKw, boolean fit) {
        List<Command> commands = new ArrayList<>();
        replay(FLEET, actualKw, HOUR, Policy.EDP_PLUS, fit).run(done -> {}, commands::add);
        return commands;
    }

    /** The commands for the first changed hour are compared too, since it has not been measured when they go out. */
    @ParameterizedTest
    @CsvSource({"9,true", "36,false", "59,true", "72,true", "85,false", "106,true"})
    void liveDoesNotSeeTheFuture(int firstChangedHour, boolean fit) {
        double[] changed = sun(0.5);
        for (int hour = firstChangedHour; hour < changed.length; hour++) {
            changed[hour] = hour % 2 == 0 ? 0 : 25;
        }
        long knownMs = HOURS.startMsOf(firstChangedHour + 1);
        List<Command> before = commands(sun(0.5), fit);
        List<Command> after = commands(changed, fit);
        assertThat(issuedBefore(knownMs, after))
                .hasSizeGreaterThanOrEqualTo(FLEET.size() * (firstChangedHour + 1))
                .isEqualTo(issuedBefore(knownMs, before));
        assertThat(after).as("later commands do react").isNotEqualTo(before);
    }

    /** A command's time is in whole seconds, and the measurement comes in an hour's last millisecond. */
    private static List<Command> issuedBefore(long timeMs, List<Command> commands) {
        return commands.stream()
                .filter(command -> command.issued().toInstant().toEpochMilli() < timeMs - 1000)
                .toList();
    }

    @Test
    void aPerfectForecastLeavesNothingToGain() {
        Replay.Result result =
                replay(FLEET, sun(0), HOUR, Policy.EDP_PLUS, false).run(done -> {});
        double bestKw = result.of(Strategy.HINDSIGHT).rmsKw();
        assertThat(result.of(Strategy.DAY_AHEAD).rmsKw()).isEqualTo(bestKw);
        assertThat(result.of(Strategy.LIVE).rmsKw()).isCloseTo(bestKw, within(1e-6));
        assertThat(result.of(Strategy.TIMERS).rmsKw()).isGreaterThan(3 * bestKw);
        assertThat(result.gapClosed()).isNaN();
    }

    @ParameterizedTest
    @CsvSource({"60,EDP_PLUS", "15,EDP_PLUS", "20,EDP_PLUS", "30,EDP"})
    void everyPumpGetsItsHoursAcrossMidnightAndAChangeOfClocks(int slotMinutes, Policy policy) {
        List<Pump> fleet = new ArrayList<>(FLEET);
        fleet.add(Pump.of("night", 750, Duration.ofHours(8), Window.ofHours(22, 6)));
        fleet.add(Pump.of("noon-to-noon", 1500, Duration.ofHours(6), Window.ofHours(12, 12)));
        fleet.add(Pump.of("always", 200, Duration.ofHours(24), Window.ofHours(0, 24)));
        fleet.add(Pump.of("closed", 900, Duration.ZERO, Window.ofHours(0, 24)));
        Replay.Result result = replay(fleet, sun(0.5), Duration.ofMinutes(slotMinutes), policy, true)
                .run(done -> {});
        assertThat(result.days()).isEqualTo(5);
        assertThat(result.scores())
                .allSatisfy((strategy, score) ->
                        assertThat(score.shortPumpDays()).as(strategy.label()).isZero());
        assertThat(result.of(Strategy.HINDSIGHT).rmsKw())
                .isLessThan(result.of(Strategy.LIVE).rmsKw());
    }

    @Test
    void theTallySeesAShortDayAndGivesNoCreditOutsideTheWindow() {
        Pump pump = Pump.of("p", 1000, Duration.ofHours(4), Window.ofHours(8, 16));
        Replay replay = replay(List.of(pump), sun(0), HOUR, Policy.EDP_PLUS, false);
        Tally tally = new Tally(replay, Day.allOf(replay));
        tally.ran(0, HOURS.startMsOf(8), HOURS.startMsOf(10));
        tally.ran(0, HOURS.startMsOf(10), HOURS.startMsOf(12));
        tally.ran(0, HOURS.startMsOf(24 + 7), HOURS.startMsOf(24 + 11));
        assertThat(tally.score().shortPumpDays()).isEqualTo(4);
        assertThat(tally.score().starts()).isEqualTo(2);
    }
}
