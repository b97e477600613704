package poolshift.device;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Duration;
import java.time.LocalTime;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.Reason;
import poolshift.model.DeviceKind;
import poolshift.sim.device.Quirk;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.Run;

/** What every dialect must do, judged by what the simulated motors did. */
class ConformanceTest {
    private static final double MINUTE_MS = 60_000;

    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest(name = "{displayName} {0}")
    @EnumSource(Model.class)
    @interface ForEveryModel {}

    @ForEveryModel
    void switchesAndConfirms(Model model) {
        Garden garden = model.garden().until("09:59");
        assertFalse(garden.view("p").on());
        assertTrue(garden.until("10:01").view("p").on());
        assertFalse(garden.until("14:01").view("p").on());

        Run run = onlyRun(garden.until("20:00"), "p");
        assertAbout("10:00", run.fromMs());
        assertAbout("14:00", run.untilMs());
        assertEquals(Cause.COMMAND, run.stoppedBy());
        assertEquals(run.lengthMs() / 3.6e6, garden.view("p").hoursDone(), 0.01);
    }

    @ForEveryModel
    void repeatedCommandsRaiseNoAlert(Model model) {
        Garden garden = model.garden();
        for (LocalTime time = LocalTime.of(9, 1); time.getHour() < 15; time = time.plusMinutes(7)) {
            assertEquals(List.of(), garden.until(time.toString()).alerts("p"), "at " + time);
            assertTrue(garden.view("p").online(), "at " + time);
        }
    }

    /** The motor draws less than the fleet file says, so rated power cannot pass for a reading. */
    @ForEveryModel
    void readsPowerSoonAfterPriming(Model model) {
        Garden garden = model.garden();
        garden.pump("p").setDry(true, 0);
        assertEquals(550, (double) garden.until("10:04").view("p").powerW(), 40);
        assertEquals(0, garden.until("14:01").view("p").powerW());
    }

    @ForEveryModel
    void stopsAPumpThatRunsDry(Model model) {
        Garden garden = model.garden().until("11:05").runDry("p").until("11:18");
        assertFalse(garden.pump("p").isOn());
        assertEquals(Reason.DRY_RUN, garden.view("p").reason());
    }

    @ForEveryModel
    void noticesAnAbsenceAndAReturn(Model model) {
        Garden garden = model.garden().until("09:10").cutMains("p", true).until("09:20");
        assertFalse(garden.view("p").online());
        assertTrue(garden.alerts("p").contains("offline"));

        garden.until("10:40").restoreMains("p").until("10:57");
        assertTrue(garden.view("p").online());
        assertTrue(garden.pump("p").isOn());
        assertFalse(garden.alerts("p").contains("offline"));
    }

    @ForEveryModel
    void stopsByItselfOrIsWarnedOf(Model model) {
        Garden garden = model.garden().until("13:05").disconnectGateway().until("19:00");
        boolean warned = !Devices.leaseWarnings(List.of(model.pump(10, 14))).isEmpty();
        assertEquals(
                warned || !garden.warnings.isEmpty() || model.has(Quirk.IGNORES_ON_TIME),
                garden.pump("p").isOn());
        if (!garden.pump("p").isOn()) {
            Run run = onlyRun(garden, "p");
            assertEquals(Cause.LEASE, run.stoppedBy());
            double lateMinutes = (run.untilMs() - Garden.timeMs("14:00")) / MINUTE_MS;
            // PulseTime has a sixteenth to spare.
            double mostMinutes = model.kind == DeviceKind.TASMOTA && model.has(Quirk.OLD_FIRMWARE) ? 16 : 1;
            assertTrue(0 <= lateMinutes && lateMinutes <= mostMinutes, "late by " + lateMinutes);
        }

        garden.connectGateway().until("19:02");
        assertFalse(garden.pump("p").isOn());
        assertNotEquals(Reason.LOCAL, garden.view("p").reason());
    }

    @ForEveryModel
    void aRunLongerThanTheTimerIsNotCutShort(Model model) {
        Garden garden = model.garden()
                .until("09:05")
                .step(new Input.SetMode("test", "p", Mode.ON, Duration.ofHours(22)))
                .until("07:00");
        assertTrue(garden.pump("p").isOn());
        // An egg timer cannot be put off. The pump rests, and goes on.
        assertEquals(model.kind == DeviceKind.NJSPC ? 2 : 1, garden.runs("p").size());
        assertEquals(model.kind == DeviceKind.NJSPC ? 21.66 : 21.91, hoursRun(garden), 0.02);
    }

    @ForEveryModel
    void aFrostRunOutlastsTheGateway(Model model) {
        Garden garden = model.garden().until("20:00").step(new Input.Temperature(-3));
        garden.until("20:30").disconnectGateway().until("07:30");
        assertTrue(garden.pump("p").isOn());
        assertEquals(2, garden.runs("p").size());
    }

    @ForEveryModel
    void frostCarriesOnARunThatHadATimer(Model model) {
        Garden garden = model.garden().until("13:30");
        for (int hour = 14; hour <= 20; hour++) {
            garden.step(new Input.Temperature(-3)).until(hour + ":30");
        }
        assertEquals(null, onlyRun(garden, "p").stoppedBy());
    }

    @ForEveryModel
    void aRebootIsNotAPerson(Model model) {
        for (boolean noticed : List.of(true, false)) {
            Garden garden = model.garden().until("11:05").cutMains("p", noticed);
            garden.until("11:05:20").restoreMains("p").until("11:06");
            assertNotEquals(Reason.LOCAL, garden.view("p").reason());
            assertTrue(garden.until("11:32").pump("p").isOn());
            assertFalse(garden.until("14:01").pump("p").isOn());
            assertEquals(hoursRun(garden), garden.view("p").hoursDone(), 0.1);
        }
    }

    @ForEveryModel
    void aRelayThatComesBackOnIsGivenALeaseAgain(Model model) {
        Garden garden = model.garden().until("13:05").cutMains("p", false);
        garden.until("13:05:20").restoreMains("p").until("13:25").disconnectGateway();
        assertTrue(garden.pump("p").isOn());
        assertEquals(hasNoTimer(model), garden.until("18:00").pump("p").isOn());
    }

    @ForEveryModel
    void aPersonWhoStopsItIsNotFought(Model model) {
        Garden garden = model.garden().until("10:40").press("p", false).until("12:39");
        assertEquals(Reason.LOCAL, garden.view("p").reason());
        assertEquals(Cause.LOCAL, onlyRun(garden, "p").stoppedBy());
        assertTrue(garden.until("12:47").pump("p").isOn());
    }

    /** No timer is left from the run before, which an order ended early. */
    @ForEveryModel
    void aPersonWhoStartsItIsNotFought(Model model) {
        Garden garden =
                model.garden().until("13:00").step(new Input.SetMode("test", "p", Mode.OFF, Duration.ofHours(1)));
        garden.until("13:30").press("p", true).until("15:29");
        assertEquals(Reason.LOCAL, garden.view("p").reason());
        assertTrue(garden.pump("p").isOn());
        assertFalse(garden.until("15:32").pump("p").isOn());
    }

    @ForEveryModel
    void aRetainedStateIsNoSignOfLifeOrOfAPerson(Model model) {
        Garden garden = model.garden().until("11:00:50").disconnectGateway();
        garden.until("11:02").cutMains("p", true).until("11:10");
        garden.events.clear();
        garden.connectGateway().until("11:40");

        assertEquals(
                List.of(),
                garden.events.stream()
                        .filter(event -> event instanceof Input.Status || event instanceof Input.Power)
                        .toList());
        assertFalse(garden.view("p").online());
        assertNotEquals(Reason.LOCAL, garden.view("p").reason());
        assertTrue(garden.restoreMains("p").until("11:58").pump("p").isOn());
        assertTrue(garden.view("p").hoursDone() <= hoursRun(garden) + 0.02);
    }

    @ForEveryModel
    void channelsOfOneDeviceAreSeveralPumps(Model model) {
        Garden garden = model.garden(model.pump(10, 14), model.neighbour(12, 16));
        garden.pump("q").setDry(true, 0);
        garden.until("12:30");
        assertEquals(1000, (double) garden.view("p").powerW(), 60);
        // The pool controller does not say which pump serves which circuit.
        assertEquals(
                model.kind == DeviceKind.NJSPC ? 1000 : 550,
                (double) garden.view("q").powerW(),
                40);

        garden.until("13:00:55").press("p", false).until("14:30");
        assertEquals(Reason.LOCAL, garden.view("p").reason());
        assertNotEquals(Reason.LOCAL, garden.view("q").reason());
        assertAbout("13:01", onlyRun(garden.until("17:00"), "p").untilMs());
        assertAbout("12:00", onlyRun(garden, "q").fromMs());
        assertAbout("16:00", onlyRun(garden, "q").untilMs());
    }

    private static boolean hasNoTimer(Model model) {
        return model.kind.leaseSetting() != null
                || model.has(Quirk.IGNORES_ON_TIME)
                || model.has(Quirk.CANNOT_BE_ASKED);
    }

    private static double hoursRun(Garden garden) {
        return garden.runs("p").stream().mapToLong(Run::lengthMs).sum() / 3.6e6;
    }

    private static Run onlyRun(Garden garden, String id) {
        assertEquals(1, garden.runs(id).size(), garden.runs(id).toString());
        return garden.runs(id).get(0);
    }

    private static void assertAbout(String clock, long timeMs) {
        assertEquals(0, (timeMs - Garden.timeMs(clock)) / MINUTE_MS, 1, "minutes from " + clock);
    }
}
