package poolshift.control;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;
import static poolshift.control.Rig.pumps;

import java.util.List;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Alert;
import poolshift.control.api.Mode;
import poolshift.control.api.Reason;
import poolshift.control.api.Reply;

class HoldsTest {
    @Test
    void aPumpSwitchedByHandIsLeftAloneForTwoHoursAndItsTimeCounts() {
        Rig rig = Rig.sunny("08:00");
        rig.pump("a").switchByHand(true);
        assertEquals(Reason.LOCAL, rig.until("09:59").view("a").reason());
        assertEquals(List.of(), rig.sentSince(rig.today("08:01"), "a"));
        assertEquals(4, rig.until("19:00").pump("a").hours(), 0.03);
    }

    @Test
    void serviceOutranksEverythingUntilAuto() {
        Rig rig = Rig.sunny("11:00").order("a", Mode.SERVICE);
        assertFalse(rig.order("a", Mode.ON).lastReply().accepted());
        rig.restart().temperature(-5).pass(48 * HOUR).pump("a").switchByHand(true);
        assertEquals(1, rig.pump("a").hours(), 0.03);
        assertTrue(rig.order("a", Mode.AUTO).pass(16 * MINUTE).pump("a").on);
    }

    @Test
    void anOverrideActsAtOnceSurvivesARestartAndExpires() {
        Rig rig = Rig.sunny("19:00").order("a", Mode.ON, 60);
        assertTrue(rig.pump("a").on);
        assertEquals(Reason.OVERRIDE, rig.restart().until("19:59").view("a").reason());
        assertFalse(rig.until("20:01").pump("a").on);
        assertEquals(1, rig.notebook.audit.size());
    }

    @Test
    void badOrdersAreRefusedAndChangeNothing() {
        Rig rig =
                Rig.sunny("11:00").order("b", Mode.OFF).order("a", Mode.OFF, 0).limit(-1, 10);
        assertEquals(
                List.of(false, false, false),
                rig.notebook.audit.stream().map(Reply::accepted).toList());
        assertTrue(rig.pump("a").on);
    }

    @Test
    void aDryPumpIsStoppedUntilTheOperatorClearsIt() {
        Rig rig = Rig.sunny("11:00");
        rig.pump("a").reads(550);
        assertFalse(rig.pass(4 * MINUTE).pump("a").on);
        rig.restart().pass(24 * HOUR).pump("a").watts = 1000.0;
        assertTrue(rig.alert(Alert.Kind.DRY_RUN).contains("550 W"));
        assertEquals(1, rig.pump("a").runs().size());
        assertTrue(rig.order("a", Mode.AUTO).until("14:30").pump("a").on);
        assertEquals("", rig.alert(Alert.Kind.DRY_RUN));
    }

    @Test
    void lowPowerThatPassesLikePrimingStopsNothing() {
        Rig rig = Rig.sunny("11:00");
        rig.pump("a").reads(550);
        rig.pump("a").reads(540);
        rig.pass(110 * SECOND).pump("a").watts = 1000.0;
        assertTrue(rig.until("12:00").pump("a").on);
    }

    @Test
    void noPowerIsNoFiltering() {
        Rig rig = Rig.sunny("11:00");
        rig.pump("a").reads(0);
        assertEquals(1, rig.until("12:00").view("a").hoursDone(), 0.03);
        assertEquals(List.of("no-power a"), rig.alerts());
        rig.pump("a").reads(1000);
        assertEquals(5, rig.until("19:00").pump("a").hours(), 0.03);
        assertEquals(List.of(), rig.alerts());
    }

    @Test
    void frostRunsOpenPoolsOnLongLeasesUntilItIsADegreeWarmer() {
        Rig rig = Rig.at("01:00", pump("a", 4, 8, 18), pump("closed", 0, 8, 18))
                .temperature(2)
                .pass(MINUTE);
        assertEquals(
                List.of(true, false), rig.pumps().stream().map(pump -> pump.on).toList());
        assertTrue(rig.lastCommand("a").leaseS() >= 12 * 3600);
        assertTrue(rig.temperature(2.9).until("03:00").pump("a").on);
        assertTrue(rig.alerts().contains("temperature"));
        assertFalse(rig.temperature(3).pass(MINUTE).pump("a").on);
        assertFalse(rig.alerts().contains("temperature"));
    }

    @Test
    void stopsAreStaggeredWhenAFrostEnds() {
        Rig rig = Rig.at("01:00", pumps(20, 4, 8, 18)).temperature(0).until("02:05");
        rig.temperature(5).pass(MINUTE).assertStaggeredFrom("02:05");
    }

    @Test
    void aLimitActsAtOnceHoldsThroughARestartAndItsHoursAreMadeUp() {
        Rig rig = Rig.at("06:00", pumps(10, 4, 8, 18)).sun(10, 14, 10).until("11:00");
        rig.limit(3.5, 120).restart();
        for (int second = 0; second < 7190; second += 5) {
            assertTrue(rig.running() <= 3);
            rig.pass(5 * SECOND);
        }
        rig.until("19:00").pumps().forEach(pump -> assertEquals(4, pump.hours(), 0.03));
    }

    @Test
    void aLimitSaysAtOnceWhoGoesShortAndTheReturnIsStaggered() {
        Rig rig = Rig.at("09:00", pumps(20, 4, 10, 14)).until("11:00").limit(0, 50);
        assertEquals(20, rig.snapshot().fleet().pumpsAtRisk());
        assertTrue(rig.alert(Alert.Kind.AT_RISK).contains("under the fleet's limit"));
        rig.until("11:51").assertStaggeredFrom("11:50");
    }

    @Test
    void aPumpThatThePlanKeepsOffForALimitSaysSo() {
        Rig rig = Rig.at("06:00", pumps(10, 4, 8, 18)).sun(10, 14, 10).until("11:00");
        rig.limit(3.5, 120).until("12:05");

        var off = rig.snapshot().pumps().stream().filter(view -> !view.on()).toList();
        assertEquals(7, off.size());
        off.forEach(view -> assertEquals(Reason.LIMIT, view.reason(), view.explanation()));
    }
}
