package poolshift.sim.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.sim.Bench.MIDNIGHT;

import java.time.Duration;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.sim.clock.SimClock;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.SimPump;
import poolshift.sim.utility.IssuedLimit;

class AuditorTest {
    private static final long HOUR_MS = 3_600_000;

    private static long at(double hour) {
        return MIDNIGHT.toEpochMilli() + Math.round(hour * HOUR_MS);
    }

    /** A pump that is due 4 hours, and switches at each of these hours. */
    private static PumpReport audit(Window window, double speed, double untilHour, double... switches) {
        Pump row = Pump.of("a", 1000, Duration.ofHours(4), window);
        SimPump pump = new SimPump(row, 1);
        for (double hour : switches) {
            pump.switchRelay(!pump.isOn(), Cause.COMMAND, at(hour));
        }
        SimClock clock = SimClock.of(InstantSource.fixed(MIDNIGHT));
        return new Auditor(List.of(row), List.of(pump), clock, speed, at(0), at(untilHour))
                .fleet(Duration.ofHours(1), ZoneOffset.UTC, List.of())
                .pumps()
                .get(0);
    }

    @Test
    void countsOnlyWhatLiesInsideTheWindow() {
        PumpReport report = audit(Window.ofHours(8, 16), 1, 15.5, 6, 9, 9.5, 10.5, 15.25);
        assertThat(report.doneMs()).isEqualTo(9 * HOUR_MS / 4);
        assertThat(report.outsideMs()).isEqualTo(2 * HOUR_MS);
        assertThat(report.complete()).isFalse();
        assertThat(report.shortestRunMs()).as("a run that goes on is not short").hasValue(HOUR_MS);
        assertThat(report.shortestPauseMs()).hasValue(HOUR_MS / 2);
    }

    @Test
    void aWindowAcrossMidnightBelongsToTheDayItOpens() {
        PumpReport report = audit(Window.ofHours(22, 6), 1, 48, 1, 2, 23, 27);
        assertThat(report.days()).singleElement().satisfies(day -> {
            assertThat(day.date()).hasToString("2013-06-21");
            assertThat(day.doneMs()).isEqualTo(4 * HOUR_MS);
        });
        assertThat(report.outsideMs()).isZero();
    }

    @Test
    void oneDaysSurplusDoesNotMakeUpForAnother() {
        PumpReport report = audit(Window.ofHours(0, 24), 1, 48, 0, 7, 30, 31);
        assertThat(report.doneMs()).isEqualTo(report.dueMs());
        assertThat(report.complete()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"1,5,true", "1,7,false", "1440,11,true", "1440,13,false", "50000,29,true", "50000,31,false"})
    void allowsTheShortfallThatTheGatewayDoes(double speed, int shortMinutes, boolean complete) {
        assertThat(audit(Window.ofHours(0, 24), speed, 24, 8, 12 - shortMinutes / 60.0)
                        .complete())
                .isEqualTo(complete);
    }

    /** Two pumps of 1 kW in the north, and one outside it, under 1.5 kW from 16:00 to 19:00. */
    @ParameterizedTest
    @CsvSource({
        "10, 16,      19,     HELD,      1, 0",
        "10, 16.0005, 19,     BROKEN,    2, 1800",
        "16, 16.0005, 19,     HELD_LATE, 2, 1800",
        "16, 16.001,  19,     BROKEN,    2, 3600",
        "10, 16,      18.999, BROKEN,    2, 3600"
    })
    void aLimitIsJudgedFromItsFirstInstantToItsLast(
            double sentHour,
            double stopHour,
            double backHour,
            LimitReport.Verdict verdict,
            double peakKw,
            long overMs) {
        Group north = new Group("north");
        List<Pump> fleet = Stream.of("north/a", "north/b", "south")
                .map(path -> Pump.of(path, 1000, Duration.ofHours(4), Window.ofHours(0, 24))
                        .withGroup(new Group(path)))
                .toList();
        List<SimPump> pumps = fleet.stream().map(row -> new SimPump(row, 1)).toList();
        pumps.forEach(pump -> pump.switchRelay(true, Cause.COMMAND, at(12)));
        pumps.get(0).switchRelay(false, Cause.COMMAND, at(stopHour));
        pumps.get(0).switchRelay(true, Cause.COMMAND, at(backHour));

        LimitReport report = new Auditor(fleet, pumps, SimClock.of(InstantSource.fixed(MIDNIGHT)), 1, at(0), at(24))
                .limit(new IssuedLimit("peak", north, 1.5, at(sentHour), at(16), at(19), true, null));

        assertThat(report.verdict()).isEqualTo(verdict);
        assertThat(List.of(report.peakKw(), report.peakAfterKw())).containsExactly(peakKw, 2.0);
        assertThat(report.overMs()).isEqualTo(overMs);
        assertThat(report.energyKwh()).isCloseTo(3, within(0.01));
    }
}
