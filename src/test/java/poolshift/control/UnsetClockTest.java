package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;

import java.util.List;
import org.junit.jupiter.api.Test;

class UnsetClockTest {
    private static final long DAY = 24 * HOUR;

    private final Rig rig = Rig.sunny("12:01");

    private Rig bootIn1970() {
        rig.kill().clockAheadMs = -rig.nowMs();
        return rig.start();
    }

    private long errorMs() {
        return Math.abs(rig.snapshot().time().toInstant().toEpochMilli() - rig.nowMs());
    }

    @Test
    void aBoxWithNoClockKeepsItsOwnTimeForDaysAndAcrossRestarts() {
        assertThat(bootIn1970().pass(3 * DAY).alerts()).contains("clock");
        assertThat(bootIn1970().pass(2 * DAY).restart().until("19:00").alerts()).contains("clock");
        assertThat(errorMs()).isLessThan(30 * MINUTE);
        assertThat(rig.pump("a").hours()).isCloseTo(6 * 4, within(0.3));
    }

    @Test
    void aClockThatFallsBackTo1970IsIgnoredUntilItIsSet() {
        assertThat(rig.jumpClock(-rig.nowMs()).pass(2 * DAY).jumpClock(HOUR).alerts())
                .contains("clock");
        assertThat(errorMs()).isLessThan(SECOND);
        assertThat(rig.jumpClock(-rig.clockAheadMs).alerts()).doesNotContain("clock");
    }

    @Test
    void aBoxThatNeverHadAClockSaysSo() {
        Rig fresh = new Rig(rig.settings, "1970-01-02T00:00", List.of(pump("a", 4, 8, 18)));
        assertThat(fresh.start().alerts()).contains("clock");
    }

    @Test
    void aStoredTimeInTheFarFutureYieldsToAGoodClock() {
        rig.jumpClock(20 * 365 * DAY).pass(20 * MINUTE).kill().clockAheadMs = 0;
        assertThat(rig.start().alerts()).doesNotContain("clock");
        assertThat(errorMs()).isLessThan(SECOND);
        rig.until("00:00").until("19:00");
        assertThat(rig.pump("a").hours(rig.today("08:00"), rig.nowMs())).isCloseTo(4, within(0.03));
    }

    @Test
    void whereEitherTimeMayBeWrongTheClockWinsAfterADayAndTheAlertStays() {
        rig.jumpClock(30 * DAY).pass(20 * MINUTE).kill().clockAheadMs = 0;
        assertThat(rig.start().pass(25 * HOUR).alerts()).contains("clock");
        assertThat(errorMs()).isLessThan(SECOND);
        assertThat(rig.restart().alerts()).doesNotContain("clock");
    }
}
