package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;
import static poolshift.control.Scenes.day;
import static poolshift.control.Scenes.keepPlan;
import static poolshift.control.Scenes.mute;
import static poolshift.control.Scenes.nextChange;
import static poolshift.control.Scenes.planned;
import static poolshift.control.Scenes.relay;
import static poolshift.control.Scenes.says;
import static poolshift.control.Scenes.sentSince;
import static poolshift.control.Scenes.seq;
import static poolshift.control.Scenes.switches;
import static poolshift.control.Scenes.untilSent;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reason;
import poolshift.model.DeviceKind;

/** What a report means when something may have happened unseen before it. */
class GapsInSightTest {
    /** Its lease ended at 11:15 with the broker down, and at 11:20 the broker is back. */
    private static Rig pastItsLease(DeviceKind kind) {
        Rig rig = mute(day(kind, "11:05").order("a", Mode.ON, 5));
        return rig.send(new Input.BrokerLink(false)).until("11:19:59").send(new Input.BrokerLink(true));
    }

    @ParameterizedTest
    @CsvSource({"false, UNKNOWN, 11:35", "true, UNKNOWN, 11:30", "true, LEASE, 11:30", "false, LEASE, 11:30"})
    void aRestBeginsAtTheLeasesEndOnlyIfTheReportBearsThatOut(boolean withSeq, Cause cause, String restedAt) {
        Rig rig = pastItsLease(DeviceKind.MQTT);

        assertThat(nextChange(says(rig, false, withSeq ? seq(rig) : null, cause)))
                .isEqualTo(restedAt);
    }

    @Test
    void aRelayThatOutlastedItsLeaseRunsOnAsPlannedAndIsPastItsShortestRun() {
        Rig rig = says(pastItsLease(DeviceKind.ESPHOME), true, null, Cause.UNKNOWN);
        rig.pump("a").reachable = true;

        assertThat(rig.until("11:22").view("a").reason()).isEqualTo(Reason.PLAN);
        assertThat(rig.view("a").starts()).isEqualTo(1);
        assertThat(switches(
                        rig.reload(pump("a", 1, 8, 18)
                                        .withDevice(relay(DeviceKind.ESPHOME).device()))
                                .until("11:40"),
                        "a"))
                .isEqualTo("10:00-11:22");
    }

    @ParameterizedTest
    @CsvSource({"ESPHOME, 30, 11:20:30", "ESPHOME, 110, 11:20", "TASMOTA, 30, 11:20"})
    void aSecondOffFromARelayThatTellsOnlyOfChangesMayBeTheRealStop(DeviceKind kind, int seconds, String restedAt) {
        Rig rig = keepPlan(day(kind, "11:04"))
                .until("11:05")
                .order("a", Mode.OFF, 1)
                .pass((seconds - 1) * SECOND);

        assertThat(nextChange(says(rig, false, null, Cause.UNKNOWN).until("11:10")))
                .isEqualTo(restedAt);
    }

    @ParameterizedTest
    @CsvSource({
        // The renewal leaves at 11:15:42.7, and its last retry 62 s later.
        "true, 11:15:43, false, UNKNOWN, PLAN",
        "true, 11:15:43, true, UNKNOWN, MOTOR",
        "true, 11:15:43, false, LEASE, MOTOR",
        "true, 11:15:30, false, UNKNOWN, MOTOR",
        "true, 11:18, false, UNKNOWN, MOTOR",
        "false, 11:15:43, false, UNKNOWN, LOCAL",
        "false, 11:18, false, UNKNOWN, MOTOR"
    })
    void aStopIsDoubtedOnlyAfterAGapAndIfARenewalMayBeAboutToUndoIt(
            boolean gap, String clock, boolean withSeq, Cause cause, Reason reason) {
        Rig rig = mute(day("11:15"));
        (gap ? rig.restart() : rig).until(clock);

        assertThat(says(rig, false, withSeq ? seq(rig) : null, cause).view("a").reason())
                .isEqualTo(reason);
    }

    @Test
    void theRetryOfARenewalThatCrossedAStopIsAStart() {
        Rig rig = untilSent(mute(day("11:05")).restart(), true);

        assertThat(says(rig, false, null, Cause.UNKNOWN)
                        .pass(2 * SECOND)
                        .view("a")
                        .starts())
                .isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({
        "false, LOCAL, PLAN, 1",
        "true, LOCAL, LOCAL, 2",
        "false, FALLBACK, PLAN, 1",
        "true, UNKNOWN, PLAN, 1",
        "false, BOOT, PLAN, 2"
    })
    void aPumpThatStillRunsHasStartedAgainOnlyIfItBootedOrWasSwitchedUnseen(
            boolean gap, Cause cause, Reason reason, int starts) {
        Rig rig = day("11:05");
        PumpView view = says(gap ? rig.restart() : rig, true, null, cause)
                .send(new Input.Power("a", 1000))
                .view("a");

        assertThat(view.reason()).isEqualTo(reason);
        assertThat(view.starts()).isEqualTo(starts);
        assertThat(view.hoursDone()).isCloseTo(1.07, within(0.08));
        assertThat(view.on()).isTrue();
    }

    @Test
    void onlyAChangeAfterAFreshReportIsAPersons() {
        Rig fresh = says(mute(day("11:05")).restart(), false, null, Cause.UNKNOWN);
        Rig retained = mute(day(DeviceKind.ESPHOME, "11:05")).send(new Input.Remembered("a", false));

        assertThat(says(fresh, true, null, Cause.UNKNOWN).view("a").reason()).isEqualTo(Reason.LOCAL);
        assertThat(says(retained, true, null, Cause.UNKNOWN).view("a").reason()).isEqualTo(Reason.PLAN);
    }

    @Test
    void aSeqOfZeroIsNoBootInAPumpThatNeverHadAnother() {
        Rig rig = says(planned("09:05", "a", pump("a", 4, 8, 18)), false, 0L, Cause.UNKNOWN);

        assertThat(says(rig, true, 0L, Cause.UNKNOWN).view("a").reason()).isEqualTo(Reason.LOCAL);
    }

    @ParameterizedTest
    @CsvSource({"BOOT, 2", "UNKNOWN, 1"})
    void aRelayThatBootsAsOnWhileItIsBeingStoppedGetsANewOff(Cause cause, int offs) {
        Rig rig = says(mute(day("11:05")).order("a", Mode.OFF), true, null, cause);

        assertThat(sentSince(rig, rig.today("11:05"))).filteredOn("off"::equals).hasSize(offs);
    }

    @ParameterizedTest
    @CsvSource({"1799, 1.49", "1790, 0.99"})
    void anUptimeMayBeTwoSecondsShortBeforeItStrikesOutTheTimeUnseen(long uptimeS, double hours) {
        Rig rig = says(mute(day("11:00")), true, null, Cause.UNKNOWN)
                .send(new Input.BrokerLink(false))
                .until("11:30");
        rig.send(new Input.BrokerLink(true), new Input.Status("a", true, null, null, Cause.UNKNOWN, uptimeS));

        assertThat(rig.view("a").hoursDone()).isEqualTo(hours);
    }

    @ParameterizedTest
    @CsvSource({"false, 1.16", "true, 1"})
    void aRunThatAPersonEndsUnseenCountsOnlyUntilItsLastReport(boolean gap, double hours) {
        Rig rig = day("11:05").send(new Input.BrokerLink(!gap)).until("11:10");

        assertThat(says(rig.send(new Input.BrokerLink(true)), false, null, Cause.LOCAL)
                        .view("a")
                        .hoursDone())
                .isCloseTo(hours, within(0.02));
    }

    @Test
    void aRelayWithNothingToAnswerIsTakenToBeThereAndItsRunCountsOn() {
        Rig silent = mute(day(DeviceKind.ESPHOME, "09:59")).until("10:05");
        Rig back = day(DeviceKind.ESPHOME, "11:05").send(new Input.Presence("a", false), new Input.Presence("a", true));

        assertThat(silent.alerts()).contains("offline a");
        assertThat(silent.order("a", Mode.OFF).alerts()).doesNotContain("offline a");
        assertThat(back.until("11:25").view("a").hoursDone()).isCloseTo(1.4, within(0.02));
    }

    @Test
    void aPumpThatDoesNotStopObeysAgainOnceItStandsOrIsWantedOn() {
        Rig stands = says(mute(day("11:05")).order("a", Mode.OFF), true, null, Cause.UNKNOWN)
                .until("11:06");
        Rig wanted = says(mute(day(DeviceKind.ESPHOME, "11:05")).order("a", Mode.OFF), true, null, Cause.UNKNOWN)
                .until("11:06");
        assertThat(List.of(stands, wanted)).allMatch(rig -> rig.alerts().contains("not-obeying a"));

        assertThat(says(stands, false, seq(stands) - 1, Cause.LEASE).alerts()).doesNotContain("not-obeying a");
        assertThat(wanted.order("a", Mode.ON).alerts()).doesNotContain("not-obeying a");
    }

    @ParameterizedTest
    @CsvSource({"TASMOTA, 1", "ESPHOME, 5"})
    void aRelayFoundOnPastItsLeaseAfterALongOutageRanOnOnlyIfItHasNoTimer(DeviceKind kind, double hours) {
        Rig rig = mute(day(kind, "11:05")).kill().until("15:00").start();

        assertThat(says(rig, true, null, Cause.UNKNOWN).view("a").hoursDone()).isCloseTo(hours, within(0.1));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aWillOutlastsAnOutageOfTheBrokerOnlyIfItComesAgain(boolean again) {
        Rig rig = day("11:05").send(new Input.Presence("a", false), new Input.BrokerLink(false));
        if (again) {
            rig.send(new Input.Presence("a", false));
        }

        assertThat(rig.send(new Input.BrokerLink(true)).alerts().contains("offline a"))
                .isEqualTo(again);
    }
}
