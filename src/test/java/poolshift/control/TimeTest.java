package poolshift.control;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.pump;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.control.api.Alert;
import poolshift.model.Pump;
import poolshift.plan.Policy;

class TimeTest {
    @Test
    void leaseTimeWhileTheGatewayIsDownCountsAndNoPumpIsCycled() {
        Rig rig = Rig.sunny("11:00").kill().until("13:00").start().until("19:00");
        assertEquals(1, rig.pump("a").runs().size());
        assertEquals(4, rig.pump("a").hours(), 0.03);
    }

    @Test
    void aPowerCutIsMadeUpAfterTheMotorHasRested() {
        Rig rig = Rig.sunny("11:05");
        rig.pump("a").losePower();
        rig.pass(MINUTE).pump("a").boot();
        assertFalse(rig.until("11:20").pump("a").on);
        assertEquals(4, rig.until("19:00").pump("a").hours(), 0.03);
    }

    @Test
    void aReloadedFleetKeepsItsProgress() {
        Rig rig = Rig.sunny("12:00")
                .reload(pump("a", 5, 8, 18), pump("b", 2, 8, 18))
                .until("19:00");
        assertEquals(5, rig.pump("a").hours(), 0.03);
        assertEquals(2, rig.pump("b").hours(), 0.03);
    }

    @Test
    void runsInWindowsThatTouchAreOneRun() {
        Rig rig = Rig.at("00:00", pump("a", 24, 0, 24)).pass(60 * HOUR);
        assertEquals(1, rig.pump("a").runs().size());
        assertTrue(rig.pump("a").on);
    }

    @ParameterizedTest
    @CsvSource({
        "America/Los_Angeles, 2024-03-10, 15",
        "Europe/Berlin, 2024-10-27, 60",
        "America/Santiago, 2024-09-08, 30",
        "Australia/Lord_Howe, 2024-10-06, 60",
        "Australia/Lord_Howe, 2024-04-07, 20"
    })
    void daysOfOtherLengthsGiveTheRightHours(ZoneId zone, LocalDate date, int slotMinutes) {
        List<Pump> fleet = List.of(pump("day", 8, 0, 24), pump("night", 5, 22, 6));
        Rig rig = new Rig(Rig.settings(zone, slotMinutes, Policy.EDP_PLUS, 1), date.minusDays(1) + "T00:00", fleet);
        rig.start().pass(72 * HOUR);
        assertEquals(8, rig.pump("day").hours(rig.time(date, "00:00"), rig.time(date.plusDays(1), "00:00")), 0.1);
        assertEquals(5, rig.pump("night").hours(rig.time(date.minusDays(1), "12:00"), rig.time(date, "12:00")), 0.1);
    }

    @ParameterizedTest
    @CsvSource({"-2", "2"})
    void aClockThatJumpsGivesTheRightHours(int hours) {
        assertEquals(
                4,
                Rig.sunny("12:00")
                        .jumpClock(hours * HOUR)
                        .until("23:00")
                        .pump("a")
                        .hours(),
                0.03);
    }

    @Test
    void aBoxThatBootsWithoutAClockGoesOnFromWhenItLastRan() {
        Rig rig = Rig.sunny("12:01").kill();
        rig.clockAheadMs = -rig.nowMs();
        assertEquals(List.of("clock"), rig.start().pass(20 * MINUTE).alerts());
        assertEquals(List.of(), rig.jumpClock(-rig.clockAheadMs).until("19:00").alerts());
        assertEquals(4, rig.pump("a").hours(), 0.03);
    }

    @Test
    void theHorizonRollsIntoTomorrowOnceItIsForecast() {
        Rig rig = Rig.sunny("15:00");
        assertEquals(96, rig.snapshot().plan().horizon().slots());
        assertEquals(
                192,
                rig.sun(rig.date().plusDays(1), 9, 13, 1)
                        .snapshot()
                        .plan()
                        .horizon()
                        .slots());
        assertEquals(9, rig.view("a").nextChange().getHour());
    }

    @Test
    void withNoForecastThePlanFollowsTheLastGoodDayOrAClearSky() {
        Rig rig = Rig.sunny("23:00").until("11:00");
        assertTrue(rig.alert(Alert.Kind.NO_FORECAST).contains("the shape of 2024-06-21"));
        rig.pump("a").assertSwitchedAt(rig.today("10:00"), MINUTE);
        Rig blind = Rig.at("06:00", pump("a", 4, 8, 18)).until("19:00");
        assertTrue(blind.alert(Alert.Kind.NO_FORECAST).contains("clear-sky"));
        assertEquals(4, blind.pump("a").hours(), 0.03);
    }
}
