package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;
import static poolshift.control.Scenes.day;
import static poolshift.control.Scenes.planned;
import static poolshift.control.Scenes.sentSince;
import static poolshift.control.Scenes.seq;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;
import poolshift.control.api.Mode;
import poolshift.model.DeviceKind;
import poolshift.model.Group;
import poolshift.model.Pump;

/** Where each finding about a pump's power begins, and what it takes to count. The pump is rated 1 kW. */
class PowerFindingsTest {
    /** Its normal power is 1 kW. From now on its meter speaks only when the test makes it. */
    private static Rig metered(Rig rig) {
        rig.pump("a").watts = null;
        return rig;
    }

    private static Rig reads(Rig rig, double watts) {
        return rig.send(new Input.Power("a", watts));
    }

    private static String findings(Rig rig) {
        return String.join(
                ", ",
                rig.alerts().stream()
                        .filter(alert -> alert.matches("(dry-run|no-power|not-obeying) a"))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({
        "true, 0, 700, 180, ''",
        "true, 0, 699, 180, dry-run a",
        "true, 0, 699, 179, ''",
        "true, 0, 100, 180, dry-run a",
        "true, 0, 99, 60, no-power a",
        "true, 0, 99, 59, ''",
        "false, 0, 20, 180, ''",
        "false, 0, 19, 60, no-power a",
        "true, 900, 20, 180, ''",
        "true, 900, 19, 60, no-power a"
    })
    void twoReadingsFarEnoughApartMakeAFinding(boolean dryRunStop, int rpm, double watts, int seconds, String found) {
        Pump a = pump("a", 4, 8, 18);
        a = new Pump(
                "a",
                "a",
                1000,
                a.minRun(),
                a.maxRun(),
                a.window(),
                a.limits(),
                a.device(),
                true,
                dryRunStop,
                Group.FLEET);
        Rig rig = metered(planned("09:50", "a 10:00-14:00", a).until("10:20"));
        Input reading = new Input.Power("a", watts, rpm);

        assertThat(findings(rig.send(reading).pass((seconds - 1) * SECOND).send(reading)))
                .isEqualTo(found);
    }

    @ParameterizedTest
    @CsvSource({"MQTT, 200, not-obeying a", "MQTT, 199, ''", "NJSPC, 900, ''"})
    void aFifthOfTheRatedPowerThroughAnOpenRelayIsAWeldUntilOneReadingDeniesIt(
            DeviceKind kind, double watts, String found) {
        Rig rig = metered(day(kind, "09:05"));

        assertThat(findings(reads(rig, watts).pass(5 * MINUTE))).isEmpty();
        assertThat(findings(reads(rig, watts))).isEqualTo(found);
        assertThat(findings(reads(rig, 0))).isEmpty();
    }

    @Test
    void powerSaysNothingWhileEachRunPrimes() {
        Rig rig = reads(metered(day("10:20")), 900).order("a", Mode.OFF).order("a", Mode.ON);

        assertThat(reads(rig.pass(118 * SECOND), 1300).view("a").powerW()).isEqualTo(1000);
        assertThat(reads(rig.pass(SECOND), 950).view("a").powerW()).isEqualTo(950);
    }

    @Test
    void aPumpIsAskedOnceForItsPowerWhenItHasPrimed() {
        Rig rig = metered(day("10:01"));

        assertThat(sentSince(rig.until("10:02:42"), rig.today("10:01"))).isEmpty();
        assertThat(sentSince(rig.until("10:15"), rig.today("10:01"))).containsExactly("on");
    }

    @ParameterizedTest
    @CsvSource({"MQTT, 400, 210, dry-run a", "MQTT, 0, 90, no-power a", "TASMOTA, 400, 210, dry-run a"})
    void aMeterThatHasNothingToAddAgreesAfterHalfAMinute(DeviceKind kind, double watts, int seconds, String found) {
        Rig rig = reads(metered(day(kind, "10:20")), watts);

        assertThat(findings(rig.pass((seconds - 2) * SECOND))).isEmpty();
        assertThat(findings(rig.pass(SECOND))).isEqualTo(found);
    }

    @ParameterizedTest
    @CsvSource({"MQTT, ''", "TASMOTA, dry-run a"})
    void underALocalHoldNobodyAsksSoOnlyARelaysSilenceAgrees(DeviceKind kind, String found) {
        Rig rig = day(kind, "09:05");
        rig.pump("a").switchByHand(true);
        reads(metered(rig).until("09:10"), 1000);

        assertThat(findings(reads(rig, 400).until("09:20"))).isEqualTo(found);
        assertThat(findings(rig.order("a", Mode.AUTO).pass(MINUTE))).isEqualTo(found.isEmpty() ? "dry-run a" : "");
    }

    @Test
    void aSuspicionDoesNotOutlastAnAbsence() {
        Rig rig = reads(metered(day("10:20")), 400);
        rig.pump("a").disconnect();
        rig.until("10:22").pump("a").reconnect();

        assertThat(findings(rig.until("10:30"))).isEmpty();
    }

    @Test
    void whenPowerReturnsTheTimeCountsFromItsFirstReadingAndThePumpPrimesAgain() {
        Rig rig = reads(metered(day("10:20")), 0).until("10:31");
        reads(reads(rig, 1000).until("10:32:10"), 1000);

        assertThat(reads(rig, 500).view("a").powerW()).isEqualTo(1000);
        assertThat(rig.until("10:32:30").view("a").on()).isTrue();
        assertThat(rig.view("a").ranEdgesMs()).endsWith(rig.today("10:20"), rig.today("10:31"));
    }

    @Test
    void theReadingInAnOvertakenReportIsDroppedWithIt() {
        Rig rig = day("10:20");

        assertThat(rig.send(new Input.Status("a", true, 400.0, seq(rig) - 1, Cause.COMMAND))
                        .view("a")
                        .powerW())
                .isEqualTo(1000);
    }
}
