package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import poolshift.control.api.Alert;
import poolshift.control.api.Changes;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.SavedState;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.MotorLimits;
import poolshift.model.Pump;
import poolshift.store.Samples;

/** An ON that may have arrived is a start, and whatever undoes a command gets back-off. */
class MotorGuardTest {
    private static final MotorLimits NO_LIMITS = new MotorLimits(Duration.ZERO, Duration.ZERO, 0);

    private static Rig sunny(Pump pump) {
        return Rig.at("06:00", pump).sun(10, 14, 1).until("09:00");
    }

    private static List<Long> pausesMs(RigPump pump) {
        List<RigPump.Run> runs = pump.runs();
        return IntStream.range(1, runs.size())
                .mapToObj(i -> runs.get(i).startMs() - runs.get(i - 1).endMs())
                .toList();
    }

    @ParameterizedTest
    @EnumSource(names = {"MQTT", "COAP", "TASMOTA"})
    void aStartThatResetsItsRelayIsCountedAndEarnsARest(DeviceKind kind) {
        Rig rig = sunny(pump("a", 4, 8, 18).withDevice(new Device(kind, "a", "")));
        rig.pump("a").brownsOut = true;

        assertThat(rig.until("10:05").view("a").starts()).isEqualTo(1);
        assertThat(rig.alerts()).isEmpty();
        assertThat(rig.until("17:59").view("a").starts()).isEqualTo(4);
        assertThat(pausesMs(rig.pump("a"))).hasSize(3).allMatch(pauseMs -> pauseMs >= 15 * MINUTE);
        assertThat(rig.alert(Alert.Kind.NOT_OBEYING)).contains("4 starts in a row failed", "not tried again before");
    }

    @Test
    void withNoMotorLimitsItGivesUpAfterFourAndThenTriesOnceADayAlsoAcrossARestart() {
        Rig rig = sunny(pump("a", 4, 8, 18).withLimits(NO_LIMITS));
        rig.pump("a").brownsOut = true;

        assertThat(rig.until("23:00").pump("a").runs()).hasSize(4);
        assertThat(pausesMs(rig.pump("a")).get(0)).isBetween(MINUTE, 2 * MINUTE);
        assertThat(pausesMs(rig.pump("a")).get(2)).isBetween(HOUR, HOUR + MINUTE);
        assertThat(rig.restart().until("12:00").pump("a").runs()).hasSize(4);
        assertThat(rig.alerts()).contains("not-obeying a");
        assertThat(rig.until("23:00").pump("a").runs()).hasSize(5);
    }

    @Test
    void neitherFrostNorAnOrderKeepsRestartingIt() {
        Rig frozen = sunny(pump("a", 4, 8, 18).withLimits(NO_LIMITS));
        Rig ordered = sunny(pump("a", 4, 8, 18).withLimits(NO_LIMITS));
        frozen.pump("a").brownsOut = true;
        ordered.pump("a").brownsOut = true;

        assertThat(frozen.temperature(-5).until("23:00").pump("a").runs()).hasSize(4);
        assertThat(ordered.order("a", Mode.ON, 800).until("23:00").pump("a").runs())
                .hasSize(4);
    }

    @Test
    void autoLetsAMendedPumpStartAndARunThatHoldsEndsTheAlert() {
        Rig rig = sunny(pump("a", 4, 8, 22).withLimits(NO_LIMITS));
        rig.pump("a").brownsOut = true;
        rig.until("10:30").pump("a").brownsOut = false;
        assertThat(rig.alerts()).containsExactly("not-obeying a");
        Rig mended = sunny(pump("a", 4, 8, 22).withLimits(NO_LIMITS));
        mended.pump("a").brownsOut = true;
        mended.until("10:30").pump("a").brownsOut = false;

        assertThat(mended.order("a", Mode.AUTO).until("10:50").pump("a").on).isTrue();
        assertThat(mended.alerts()).isEmpty();
        assertThat(rig.until("18:02").alerts()).containsExactly("not-obeying a");
        assertThat(rig.until("18:10").alerts()).isEmpty();
        assertThat(rig.until("23:00").pump("a").hours()).isCloseTo(4, within(0.03));
    }

    @Test
    void aRelayThatResetsJustAfterItsAnswerGetsTheSameBackOff() {
        Rig rig = sunny(pump("a", 4, 8, 18).withLimits(NO_LIMITS));
        while (rig.nowMs() < rig.today("18:00")) {
            if (rig.pass(10 * SECOND).pump("a").on) {
                rig.pump("a").losePower();
                rig.pump("a").boot();
            }
        }

        assertThat(rig.pump("a").runs()).hasSize(4);
    }

    @Test
    void aRelayThatOnlySaysThatItIsOffIsNotToldAgainBeforeItsRest() {
        Rig rig = Rig.sunny("09:00");
        rig.pump("a").obeys = false;

        assertThat(rig.until("18:00").sent)
                .filteredOn(sent -> sent.command().on())
                .hasSize(4);
        assertThat(rig.view("a").starts()).isEqualTo(4);
    }

    @Test
    void aRelayThatComesBackSilentlyIsNotRestartedByARenewal() {
        Rig rig = Rig.sunny("10:01");
        rig.pump("a").losePower();
        rig.pump("a").reachable = true;
        rig.send(new Input.Presence("a", true));

        assertThat(rig.until("10:15").pump("a").on).isFalse();
        assertThat(rig.until("10:18").pump("a").on).isTrue();
        assertThat(rig.view("a").starts()).isEqualTo(2);
    }

    @Test
    void aPumpThatJoinsJustAfterItsFirstOnIsStartedAtOnce() {
        Rig rig = new Rig(Rig.sunny("07:00").settings, "2024-06-21T11:00", List.of(pump("a", 7, 8, 18)));
        rig.pump("a").reachable = false;
        rig.start().pass(MINUTE).pump("a").boot();

        assertThat(rig.pass(MINUTE).pump("a").on).isTrue();
        assertThat(rig.view("a").starts()).isEqualTo(1);
    }

    @Test
    void aRelayThatSwitchesItselfBackOnIsNotFought() {
        Rig rig = Rig.sunny("11:00").order("a", Mode.SERVICE);
        for (int second = 0; second < 3600; second++) {
            if (!rig.pass(SECOND).pump("a").on) {
                rig.pump("a").switchByHand(true);
            }
        }

        assertThat(rig.pump("a").runs()).hasSizeBetween(8, 11);
        assertThat(rig.alert(Alert.Kind.NOT_OBEYING)).contains("switches itself on again");
        assertThat(rig.pass(25 * MINUTE).alerts()).doesNotContain("not-obeying a");
        assertThat(rig.pump("a").on).isFalse();
    }

    @Test
    void aPersonWhoTriesTheSwitchOfAPumpInServiceIsOverruledAtOnce() {
        Rig rig = Rig.sunny("11:00").order("a", Mode.SERVICE);
        for (int minutes : new int[] {1, 1, 10, 1, 1}) {
            rig.pass(minutes * MINUTE).pump("a").switchByHand(true);
            assertThat(rig.pump("a").on).isFalse();
        }
    }

    @Test
    void aSeqThatLeavesNoRoomIsRefusedAndThePumpCanStillBeStopped() {
        Rig rig = Rig.sunny("11:00").send(new Input.Status("a", true, null, (1L << 53) - 2, Input.Cause.COMMAND));

        assertThat(rig.alerts()).containsExactly("bad-report a");
        assertThat(rig.order("a", Mode.ON).order("a", Mode.OFF).pump("a").on).isFalse();
        assertThat(rig.alerts()).isEmpty();
    }

    @Test
    void aSeqThatAnEarlierReleaseRanToTheTopStartsAfresh() {
        Rig rig = Rig.sunny("11:00").kill();
        SavedState saved = rig.notebook.saved();
        SavedState.OfPump a = saved.pumps().get(0);
        SavedState.OfPump poisoned = Samples.asInSchema1(a, Command.MAX_SEQ);
        rig.notebook.save(new Changes(
                saved.fleet(),
                List.of(poisoned),
                List.of(),
                null,
                List.of(),
                List.of(),
                List.of(),
                true,
                List.of(),
                List.of()));

        assertThat(rig.start().order("a", Mode.ON).order("a", Mode.OFF).pump("a").on)
                .isFalse();
    }
}
