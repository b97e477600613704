package poolshift.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.Reason;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.sim.pump.Run;

/** Every kind of relay, through its real dialect. Pump "p" is due from 10:00 to 14:00. */
class BadDayTest {
    static Stream<Arguments> everyModelWhileRunningAndWhileDown() {
        return Arrays.stream(Model.values())
                .flatMap(model -> Stream.of(Arguments.of(model, false), Arguments.of(model, true)));
    }

    static Stream<Arguments> everyRelayWhileRunningAndWhileDown() {
        return everyModelWhileRunningAndWhileDown()
                .filter(arguments -> arguments.get()[0] != Model.NATIVE);
    }

    private static Pump row(String id, int hours, Device device) {
        return Pump.of(id, 1000, Duration.ofHours(hours), Window.ofHours(10, 14))
                .withDevice(device);
    }

    private static Input order(String id, Mode mode) {
        return new Input.SetMode("test", id, mode, null);
    }

    @ParameterizedTest
    @EnumSource
    void aMotorThatResetsItsRelayIsStartedFourTimesWithRestsBetween(Model model) {
        Garden garden = model.garden().brownOut().until("13:59");

        List<Run> runs = garden.runs("p");
        assertThat(runs).hasSize(4);
        for (int i = 1; i < runs.size(); i++) {
            assertThat(runs.get(i).fromMs() - runs.get(i - 1).untilMs()).isGreaterThanOrEqualTo(15 * 60_000);
        }
        assertThat(garden.view("p").starts()).isEqualTo(4);
        assertThat(garden.alerts("p")).contains("not-obeying");
    }

    @ParameterizedTest
    @MethodSource("everyModelWhileRunningAndWhileDown")
    void aRelayThatLeavesTheFleetIsStoppedAndThenLeftAlone(Model model, boolean whileDown) {
        Garden garden = model.garden().until("11:00").edit(List.of(), whileDown).until("11:02");

        assertThat(garden.pump("p").isOn()).isFalse();
        garden.published.clear();
        assertThat(garden.restart(List.of()).until("12:00").published).isEmpty();
        assertThat(garden.alerts()).containsExactly("no-forecast");
    }

    @ParameterizedTest
    @MethodSource("everyRelayWhileRunningAndWhileDown")
    void aRelayWhoseRowGetsAnotherAddressIsStopped(Model model, boolean whileDown) {
        Pump moved =
                row("p", 4, new Device(model.kind, "elsewhere", model.device().channel()));
        Garden garden =
                model.garden().until("11:00").edit(List.of(moved), whileDown).until("11:02");

        assertThat(garden.pump("p").isOn()).isFalse();
        assertThat(garden.view("p").hoursDone()).isGreaterThan(0.95);
    }

    @Test
    void aRelayThatLeavesOutOfReachRaisesAnAlertAndIsStoppedOnItsReturnEvenAfterARestart() {
        Garden garden =
                Model.ESPHOME.garden().until("11:00").disconnectGateway().edit(List.of(), false);
        assertThat(garden.until("20:00").alerts()).contains("left-running");

        assertThat(garden.restart(List.of()).until("20:02").pump("p").isOn()).isFalse();
        assertThat(garden.alerts()).doesNotContain("left-running");
    }

    @Test
    void aRelayThatNeverAnswersAgainIsGivenUpAfterADay() {
        Garden garden =
                Model.SHELLY_GEN1.garden().until("11:00").cutMains("p", true).edit(List.of(), false);

        assertThat(garden.until("10:58").alerts()).contains("left-running");
        assertThat(garden.until("11:02").alerts()).doesNotContain("left-running");
        assertThat(garden.restart(List.of()).until("11:10").alerts()).doesNotContain("left-running");
    }

    @Test
    void aRunThatAPersonBeganIsTheirsToEnd() {
        Garden garden = Model.SHELLY.garden().until("09:30").press("p", true).until("09:31");

        assertThat(garden.edit(List.of(), false).until("15:00").pump("p").isOn())
                .isTrue();
    }

    @ParameterizedTest
    @MethodSource("everyRelayWhileRunningAndWhileDown")
    void serviceAndTheDaysHoursFollowARelayToItsNewId(Model model, boolean whileDown) {
        List<Pump> renamed = List.of(row("new", 4, model.device()));
        Garden garden =
                model.garden().until("11:00").step(order("p", Mode.SERVICE)).until("11:30");

        garden.edit(renamed, whileDown).until("12:00").restart(renamed).until("12:30");

        assertThat(garden.runs("p")).hasSize(1);
        assertThat(garden.view("new").reason()).isEqualTo(Reason.SERVICE);
        assertThat(garden.view("new").hoursDone()).isCloseTo(1, within(0.03));
        assertThat(garden.step(order("new", Mode.AUTO))
                        .restart(renamed)
                        .until("12:35")
                        .pump("p")
                        .isOn())
                .isTrue();
    }

    @ParameterizedTest
    @EnumSource(value = Model.class, mode = EnumSource.Mode.EXCLUDE, names = "NATIVE")
    void aRunGoesOnThroughAnEditOfItsId(Model model) {
        Garden garden = model.garden().until("11:00").edit(List.of(row("new", 4, model.device())), false);

        assertThat(garden.until("14:30").runs("p")).hasSize(1);
        assertThat(garden.view("new").hoursDone()).isCloseTo(4, within(0.03));
        assertThat(garden.alerts("new")).isEmpty();
    }

    @Test
    void aDryRunStopFollowsItsRelayThroughAnAbsenceAndAnotherSpellingOfItsAddress() {
        Garden garden =
                Model.TASMOTA.garden().until("11:00").runDry("p").until("11:30").edit(List.of(), false);
        Device respelt = new Device(DeviceKind.TASMOTA, "%prefix%/pool", "1");

        garden.until("12:00").restart(List.of(row("new", 4, respelt))).until("13:00");

        assertThat(garden.view("new").reason()).isEqualTo(Reason.DRY_RUN);
    }

    @Test
    void whereTwoRowsSwapTheirRelaysBothAreHeld() {
        Pump p = Model.SHELLY.pump(10, 14);
        Pump q = Model.SHELLY.neighbour(10, 14);
        Garden garden = Model.SHELLY.garden(p, q).step(order("p", Mode.SERVICE)).until("09:30");

        garden.edit(List.of(p.withDevice(q.device()), q.withDevice(p.device())), false)
                .until("12:00");

        assertThat(garden.runs("p")).isEmpty();
        assertThat(garden.runs("q")).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void theDarkHoursOfAPowerCutThatTookTheGatewayTooAreNotCounted(Model model) {
        Pump allDay = model.pump(10, 22);
        Garden garden = model.garden(allDay).until("11:00").kill().cutMains("p", false);

        garden.until("17:00")
                .restoreMains("p")
                .until("17:02")
                .restart(List.of(allDay))
                .until("17:05");

        assertThat(garden.view("p").hoursDone()).isBetween(0.7, 1.1);
    }
}
