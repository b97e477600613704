package poolshift.control;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;
import static poolshift.control.Rig.pumps;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import poolshift.control.api.Alert;
import poolshift.control.api.Input;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.model.SourceName;
import poolshift.plan.Policy;

/** Faults that people have met with other load controllers. */
class FieldCasesTest {
    @Test
    void aRelayThatReconnectsAtNightStaysOff() {
        Rig rig = Rig.sunny("11:00");
        rig.pump("a").disconnect();
        rig.until("23:00").pump("a").reconnect();
        assertFalse(rig.until("23:30").pump("a").on);
        assertTrue(rig.sentSince(rig.today("11:00"), "a").stream()
                .noneMatch(sent -> sent.command().on()));
    }

    @Test
    void theDayBeforeTheClocksGoForward() {
        Rig rig =
                new Rig(Rig.settings(Rig.LOS_ANGELES, 15, Policy.EDP_PLUS, 1), "2024-03-09T15:43", pumps(3, 8, 0, 24));
        rig.start().sun(rig.date().plusDays(1), 8, 16, 3);
        assertEquals(96 + 92, rig.snapshot().plan().horizon().slots());
        rig.until("00:00").until("23:59");
        rig.pumps().forEach(pump -> assertEquals(8, pump.hours(rig.today("00:00"), rig.nowMs()), 0.03));
    }

    @Test
    void aPumpThatIsDoneDoesNotRunAgainAfterARestart() {
        Rig rig = Rig.at("05:00", pump("a", 8, 6, 24)).sun(6, 14, 1).until("15:00");
        rig.pump("a").reachable = false;
        rig.restart().pass(35 * SECOND).pump("a").reconnect();
        assertEquals(8, rig.until("23:59").pump("a").hours(), 0.03);
    }

    @Test
    void aRestartAfterMidnightKeepsTheTimeBeforeIt() {
        Rig rig = Rig.at("21:00", pump("a", 7, 22, 6))
                .sun(22, 24, 1)
                .until("00:30")
                .restart();
        assertTrue(rig.view("a").hoursDone() > 1.9);
        assertEquals(7, rig.until("07:00").pump("a").hours(), 0.03);
    }

    @Test
    void nothingSlidesIntoASunnierTomorrow() {
        Rig rig = Rig.at("06:00", pump("a", 4, 9, 15)).sun(9, 15, 0.1);
        assertEquals(
                4,
                rig.sun(rig.date().plusDays(1), 9, 15, 5)
                        .until("23:00")
                        .pump("a")
                        .hours(),
                0.03);
    }

    @ParameterizedTest
    @EnumSource(names = {"EDP", "EDP_PLUS"})
    void aNearlyFlatForecastGivesFewLongRuns(Policy policy) {
        Rig rig = startedUnder(policy);
        Horizon day = Horizon.ofDay(rig.date(), Duration.ofMinutes(15), Rig.LOS_ANGELES);
        rig.forecast(Forecast.of(
                day,
                IntStream.range(0, 96)
                        .mapToDouble(slot -> 2 + slot * 7 % 5 * 0.001)
                        .toArray()));
        assertHoursAndMotorLimits(rig.until("21:00"));
    }

    @ParameterizedTest
    @EnumSource(names = {"EDP", "EDP_PLUS"})
    void flickeringGenerationCyclesNoMotor(Policy policy) {
        Rig rig = startedUnder(policy).sun(7, 19, 3);
        for (int reading = 0; reading < 120; reading++) {
            rig.send(new Input.Generation(reading % 2 * 6)).pass(7 * MINUTE);
        }
        assertHoursAndMotorLimits(rig.until("21:00"));
    }

    @Test
    void anErrorPageLeavesTheLastGoodForecastInForce() {
        Rig rig = Rig.sunny("07:00")
                .send(new Input.ForecastRefused(SourceName.PLAIN, "it is an HTML page", "test"))
                .until("11:00");
        assertTrue(rig.alert(Alert.Kind.FORECAST).endsWith("it is an HTML page"));
        rig.pump("a").assertSwitchedAt(rig.today("10:00"), MINUTE);
        assertEquals(List.of(), rig.sun(10, 14, 1).alerts());
    }

    @Test
    void aChangeOfUnitIsNoPowerAndNoDryRun() {
        Rig rig = Rig.sunny("11:00");
        rig.pump("a").reads(999);
        rig.pump("a").reads(1.0);
        assertEquals(List.of("no-power a"), rig.pass(10 * MINUTE).alerts());
        assertTrue(rig.alert(Alert.Kind.NO_POWER).matches("a reports 1(\\.0)? W .* after 999 W.*"));
    }

    @Test
    void aPumpThatReturnsLateRunsWhatIsLeft() {
        Rig rig = Rig.at("06:00", pump("a", 8, 8, 18), pump("b", 8, 8, 18)).sun(9, 17, 2);
        rig.pump("a").disconnect();
        assertEquals(List.of("offline a"), rig.until("09:59").alerts());
        assertEquals(List.of("at-risk a", "offline a"), rig.until("10:02").alerts());
        rig.until("15:00").pump("a").boot();
        assertEquals(3, rig.until("19:00").pump("a").hours(), 0.03);
        assertEquals(8, rig.pump("b").hours(), 0.03);
    }

    private static Rig startedUnder(Policy policy) {
        return new Rig(Rig.settings(Rig.LOS_ANGELES, 15, policy, 1), "2024-06-21T05:00", pumps(5, 6, 6, 20)).start();
    }

    private static void assertHoursAndMotorLimits(Rig rig) {
        for (RigPump pump : rig.pumps()) {
            assertEquals(6, pump.hours(), 0.03);
            assertTrue(pump.runs().size() <= 4);
            long stoppedMs = 0;
            for (RigPump.Run run : pump.runs()) {
                assertTrue(run.lengthMs() >= 30 * MINUTE - SECOND && run.startMs() - stoppedMs >= 15 * MINUTE);
                stoppedMs = run.endMs();
            }
        }
    }
}
