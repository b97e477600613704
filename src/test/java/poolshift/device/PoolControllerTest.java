package poolshift.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.device.Model.NJSPC;
import static poolshift.sim.device.PoolCondition.FREEZE;
import static poolshift.sim.device.PoolCondition.HEATING;
import static poolshift.sim.device.PoolCondition.LOW_SPEED;
import static poolshift.sim.device.PoolCondition.SPA;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.Reason;
import poolshift.sim.device.PoolCondition;

/** A pool's own controller comes before the plan. Pump "p" is its circuit 6, and is due from 10:00 to 14:00. */
class PoolControllerTest {
    private static long sent(Garden garden, boolean on) {
        return garden.published.stream()
                .filter(message -> message.payload().contains("\"isOn\":" + on))
                .count();
    }

    private static Garden quiet(Garden garden) {
        garden.published.clear();
        return garden;
    }

    @Test
    void serviceBacksOffFromFreezeProtectionAndSaysSo() {
        Garden garden = NJSPC.garden().set(FREEZE, true).until("09:10");
        quiet(garden).step(new Input.SetMode("test", "p", Mode.SERVICE, null)).until("13:00");

        assertThat(sent(garden, false)).isBetween(1L, 3L);
        assertThat(garden.view("p").reason()).isEqualTo(Reason.SERVICE);
        assertThat(garden.alerts("p")).contains("not-obeying");
        assertThat(garden.set(FREEZE, false).until("13:30").pump("p").isOn()).isFalse();
        assertThat(garden.alerts("p")).doesNotContain("not-obeying");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRunThatFreezeProtectionBeganGetsNoOff(boolean gatewayWasDown) {
        Garden garden = NJSPC.garden().until(gatewayWasDown ? "13:00" : "22:00");
        if (gatewayWasDown) {
            garden.kill().until("22:00");
        }
        quiet(garden)
                .set(FREEZE, true)
                .until("23:00")
                .restart(List.of(NJSPC.pump(10, 14)))
                .until("06:00");

        assertThat(garden.published).isEmpty();
        assertThat(garden.view("p").reason()).isEqualTo(Reason.FROST);
        assertThat(garden.view("p").explanation()).contains("freeze protection");
        assertThat(garden.view("p").on()).isTrue();
        assertThat(garden.alerts("p")).isEmpty();
    }

    @Test
    void theThawIsNoPersonAndTheRunAgainstFrostCounts() {
        Garden garden = NJSPC.garden().set(FREEZE, true).until("10:30").set(FREEZE, false);

        assertThat(garden.until("10:35").view("p").reason()).isNotEqualTo(Reason.LOCAL);
        assertThat(garden.until("14:30").view("p").hoursDone()).isCloseTo(4, within(0.05));
    }

    @Test
    void anEggTimerThatEndsInAFreezeIsNotFollowedByAnOff() {
        Garden garden = quiet(NJSPC.garden().until("20:00").set(FREEZE, true).until("20:01"))
                .until("08:30");

        assertThat(garden.runs("p")).hasSize(3);
        assertThat(garden.published).isEmpty();
    }

    @Test
    void aPlannedRunGoesOnPastItsWindowInAFreeze() {
        Garden garden = NJSPC.garden().until("13:00").set(FREEZE, true).until("20:00");

        assertThat(garden.runs("p")).hasSize(1);
        assertThat(garden.view("p").reason()).isEqualTo(Reason.FROST);
    }

    @ParameterizedTest
    @CsvSource({
        "SPA, 09:30, LOCAL, spa",
        "SPA, 10:30, LOCAL, spa",
        "SERVICE_MODE, 09:30, SERVICE, service mode",
        "SERVICE_MODE, 10:30, SERVICE, service mode"
    })
    void aHoldAtTheControllerLastsAsLongAsItsCause(PoolCondition condition, String from, Reason reason, String words) {
        Garden garden = NJSPC.garden().until(from).set(condition, true);
        quiet(garden.until(from + ":10"))
                .until("11:00")
                .restart(List.of(NJSPC.pump(10, 14)))
                .until("13:00");

        assertThat(garden.published).isEmpty();
        assertThat(garden.view("p").reason()).isEqualTo(reason);
        assertThat(garden.view("p").explanation()).contains(words);
        assertThat(garden.set(condition, false).until("13:02").pump("p").isOn()).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"SPA", "SERVICE_MODE"})
    void aShortHoldThatStoppedThePumpIsNotTakenForAPerson(PoolCondition condition) {
        Garden garden = NJSPC.garden()
                .until("11:00")
                .set(condition, true)
                .until("11:20")
                .set(condition, false);

        assertThat(garden.until("11:22").pump("p").isOn()).isTrue();
    }

    @Test
    void aPersonWhoStopsThePumpWellBeforeAHoldKeepsTheirs() {
        Garden garden = NJSPC.garden()
                .until("11:00")
                .press("p", false)
                .until("11:00:10")
                .set(SPA, true);

        assertThat(garden.until("11:20")
                        .set(SPA, false)
                        .until("12:55")
                        .pump("p")
                        .isOn())
                .isFalse();
    }

    @Test
    void aHeatersCoolDownIsWaitedFor() {
        Garden garden = NJSPC.garden().until("13:59").set(HEATING, true);
        quiet(garden).until("14:04");

        assertThat(garden.view("p").explanation()).contains("heater");
        assertThat(garden.view("p").on()).isTrue();
        assertThat(garden.alerts("p")).isEmpty();
        assertThat(sent(garden, false)).isOne();
        assertThat(garden.until("14:06").view("p").reason()).isEqualTo(Reason.WINDOW);
    }

    @Test
    void aPumpThatSlowsIsNotDryButOneThatLosesPowerAtTheSameSpeedIs() {
        Garden garden = NJSPC.garden().until("11:00").set(LOW_SPEED, true).until("12:00");
        assertThat(garden.alerts("p")).isEmpty();
        assertThat(garden.view("p").powerW()).isBetween(270L, 320L);

        assertThat(garden.runDry("p").until("12:10").view("p").reason()).isEqualTo(Reason.DRY_RUN);
    }

    @Test
    void aDeadPumpWhoseWattsNeverChangeDoesNotFilter() {
        Garden garden = NJSPC.garden().openBreaker("p").until("10:10");

        assertThat(garden.alerts("p")).contains("no-power");
        assertThat(garden.until("12:00").view("p").hoursDone()).isZero();
    }

    @Test
    void aCleanRestartIsNoPerson() {
        Garden garden =
                NJSPC.garden().until("11:00").shutDown("p").until("11:01").restoreMains("p");

        assertThat(garden.until("11:20").runs("p")).hasSize(2);
        assertThat(garden.runs("p").get(1).fromMs()).isGreaterThanOrEqualTo(Garden.timeMs("11:15"));
    }

    @ParameterizedTest
    @CsvSource({"09:30, on, true", "09:30, on, false", "11:00, off, true", "11:00, off, false"})
    void theTopicThatARenamedCircuitLeftIsNotBelieved(String restart, String stale, boolean comesFirst) {
        Garden garden = NJSPC.garden().until(restart);
        garden.retain("easytouch/state/circuits/6/oldname", "{\"id\":6,\"isOn\":\"" + stale + "\"}", comesFirst);
        garden.restart(List.of(NJSPC.pump(10, 14)))
                .until("12:00")
                .disconnectGateway()
                .connectGateway()
                .until("12:20");

        assertThat(garden.view("p").online()).isTrue();
        assertThat(garden.view("p").on()).isTrue();
        assertThat(garden.until("14:05").runs("p")).hasSize(1);
        assertThat(garden.view("p").hoursDone()).isBetween(3.7, 4.05);
    }
}
