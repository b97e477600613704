package poolshift.control;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;
import static poolshift.control.Rig.pumps;

import java.util.List;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reason;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;

class CommandsTest {
    @Test
    void anOnIsALeaseToThePlannedEndAndAMargin() {
        Rig rig = Rig.sunny("10:01");
        rig.kill().until("18:00");
        rig.pump("a").assertSwitchedAt(rig.today("14:05"), MINUTE);
    }

    @Test
    void everyPumpGetsItsCommandAgainEachInterval() {
        Rig rig = Rig.sunny("12:00");
        assertEquals(4, rig.sentSince(rig.today("11:00"), "a").size());
    }

    @Test
    void seqJumpsPastAReportedOneAndGrowsAcrossRestarts() {
        Rig rig = Rig.sunny("09:50");
        rig.pump("a").seq = 5_000_000;
        rig.until("10:01");
        assertTrue(rig.pump("a").on);
        long before = rig.lastCommand("a").seq();
        rig.restart().pass(MINUTE);
        assertTrue(before > 5_000_000 && rig.lastCommand("a").seq() > before);
    }

    @Test
    void anUnansweredCommandIsRetriedWithBackOff() {
        Rig rig = Rig.sunny("10:59");
        rig.pump("a").reachable = false;
        List<Rig.Sent> sent = rig.until("11:10").sentSince(rig.today("11:00"), "a");
        assertEquals(
                List.of(0L, 2L, 6L, 14L, 30L, 62L),
                sent.stream()
                        .map(each -> (each.timeMs() - sent.get(0).timeMs()) / SECOND)
                        .toList());
        assertEquals(
                1, sent.stream().map(each -> each.command().seq()).distinct().count());
        assertEquals(List.of("offline a"), rig.alerts());
    }

    @Test
    void startsAreStaggeredButTheStopAtTheCloseIsNotDelayed() {
        Rig rig = Rig.at("09:00", pumps(20, 4, 10, 14)).until("10:01");
        rig.assertStaggeredFrom("10:00");
        rig.until("14:01").pumps().forEach(pump -> pump.assertSwitchedAt(rig.today("14:00"), 100));
    }

    @Test
    void aStartInMidIntervalActsAtOnceAndIsStaggered() {
        Rig.at("11:07", pumps(20, 4, 10, 14)).pass(MINUTE).assertStaggeredFrom("11:07");
    }

    @Test
    void startsAreStaggeredAfterARestartAndAfterAReconnect() {
        Rig.at("09:00", pumps(20, 4, 10, 14))
                .kill()
                .until("10:20")
                .start()
                .pass(MINUTE)
                .assertStaggeredFrom("10:20");
        Rig rig = Rig.at("09:00", pumps(20, 4, 10, 14)).send(new Input.BrokerLink(false));
        rig.until("10:20").send(new Input.BrokerLink(true)).pass(MINUTE).assertStaggeredFrom("10:20");
    }

    @Test
    void theFallbackRunLiesInTheWindowIsSpreadAndIsWithheldUnderAHold() {
        Rig rig = Rig.at("06:00", pumps(20, 4, 8, 18)).pass(MINUTE);
        List<Integer> hours = rig.sent.stream()
                .map(Rig.Sent::command)
                .map(command -> command.issued()
                        .plusSeconds(command.fallback().firstInS())
                        .getHour())
                .distinct()
                .sorted()
                .toList();
        assertEquals(List.of(8, 9, 10, 11, 12, 13), hours);
        assertEquals(4 * 3600, rig.lastCommand("p0").fallback().runS());
        assertNull(rig.order("p0", Mode.SERVICE).lastCommand("p0").fallback());
    }

    @Test
    void runTimeComesFromReportsSoAPumpThatDisobeysCatchesUp() {
        Rig rig = Rig.sunny("09:00");
        rig.pump("a").obeys = false;
        assertEquals(0, rig.until("10:20").view("a").hoursDone());
        assertEquals(List.of("not-obeying a"), rig.alerts());
        rig.until("12:00").pump("a").obeys = true;
        assertEquals(4, rig.until("19:00").pump("a").hours(), 0.03);
        assertEquals(List.of(), rig.alerts());
    }

    @Test
    void anOfflinePumpIsPlannedAroundAndCatchesUp() {
        Rig rig = Rig.sunny("09:00");
        rig.pump("a").disconnect();
        assertEquals(0, rig.until("11:00").snapshot().fleet().plannedKw());
        rig.until("12:00").pump("a").reconnect();
        assertEquals(4, rig.until("19:00").pump("a").hours(), 0.03);
    }

    @Test
    void aRelayWithNoTimerThatRanOnWhileTheGatewayWasDownIsStopped() {
        Pump relay = pump("a", 4, 8, 18).withDevice(new Device(DeviceKind.ESPHOME, "node", "pump"));
        Rig rig = Rig.at("06:00", relay).send(new Input.Remembered("a", false)).sun(10, 14, 1);
        rig.until("13:00").kill().until("15:00").start().send(new Input.Remembered("a", true));
        assertEquals(5, rig.until("19:00").pump("a").hours(), 0.03);
        assertEquals(5, rig.view("a").hoursDone(), 0.03);
    }

    @Test
    void explanationsAndNextChangeComeTrue() {
        Rig rig = Rig.sunny("09:00");
        PumpView before = rig.view("a");
        assertEquals("Off until 10:00, to follow generation.", before.explanation());
        PumpView during = rig.until("11:00").view("a");
        rig.pump("a").assertSwitchedAt(before.nextChange().toEpochSecond() * SECOND, 2 * SECOND);
        assertEquals("On until 14:00, to follow generation.", during.explanation());
        assertEquals(Reason.HOURS, rig.until("15:00").view("a").reason());
        rig.pump("a").assertSwitchedAt(during.nextChange().toEpochSecond() * SECOND, 2 * SECOND);
    }
}
