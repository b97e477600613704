package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.Input;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;

/** What counts as run time, and who is shed, when the gateway cannot hear its pumps. */
class OutageTest {
    /** The pump is due 8 hours, and has run since 01:00 on a lease until 09:00. */
    private final Rig rig = Rig.at("00:00", pump("a", 8, 0, 24)).sun(1, 9, 1).until("02:00");

    private void cutPumpsPowerUntil(String clock) {
        rig.pump("a").set(false);
        rig.pump("a").seq = 0;
        rig.until(clock);
    }

    @ParameterizedTest
    @ValueSource(strings = {"08:00", "11:00"})
    void theDarkHoursOfAPowerCutThatTookTheGatewayTooAreMadeUp(String until) {
        rig.kill();
        cutPumpsPowerUntil(until);

        assertThat(rig.start().until("23:59").pump("a").hours()).isCloseTo(8, within(0.05));
    }

    @Test
    void soAreThoseOfOneThatTookTheBroker() {
        rig.send(new Input.BrokerLink(false));
        cutPumpsPowerUntil("08:00");

        assertThat(rig.send(new Input.BrokerLink(true)).until("23:59").pump("a").hours())
                .isCloseTo(8, within(0.3));
    }

    @Test
    void aPumpsUptimeShowsEvenAShortCut() {
        rig.kill();
        cutPumpsPowerUntil("03:00");
        rig.start().send(new Input.Status("a", true, null, null, Input.Cause.UNKNOWN, 60L));

        assertThat(rig.view("a").hoursDone()).isCloseTo(1, within(0.03));
    }

    @Test
    void aPumpsUptimeVouchesForALongOutageOfTheGateway() {
        rig.kill().until("10:00").start();
        rig.send(new Input.Status("a", false, null, null, Input.Cause.UNKNOWN, 86_400L));

        assertThat(rig.until("23:59").pump("a").hours()).isCloseTo(8, within(0.1));
    }

    @Test
    void aShortOutageOfTheGatewayCountsWithoutAnySign() {
        assertThat(rig.kill().until("03:30").start().until("23:59").pump("a").hours())
                .isCloseTo(8, within(0.03));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void withTheBrokerDownALimitShedsThePumpThatCanBeReached(boolean mqttIsFirst) {
        Pump mqtt = pump(mqttIsFirst ? "a" : "z", 4, 8, 18);
        Pump coap = pump("c", 4, 8, 18).withDevice(new Device(DeviceKind.COAP, "c", ""));
        Rig two = Rig.at("06:00", mqttIsFirst ? List.of(mqtt, coap) : List.of(coap, mqtt))
                .sun(10, 14, 2)
                .until("11:00");

        two.send(new Input.BrokerLink(false)).limit(1, 60);

        assertThat(two.pumps().stream().map(pump -> pump.on)).containsExactly(mqttIsFirst, !mqttIsFirst);
    }

    @Test
    void aPumpThatTurnsOutNotToHearItsOffIsMadeUpForAtOnce() {
        Rig two = Rig.at("06:00", pump("a", 4, 8, 18), pump("b", 4, 8, 18))
                .sun(10, 14, 2)
                .until("11:01");
        two.pump("b").reachable = false;

        assertThat(two.limit(1, 60).pass(20 * SECOND).running()).isEqualTo(1);
    }

    @Test
    void aRelayWithNoTimerUsesUpALimitsRoomForAsLongAsItIsAway() {
        Pump relay = pump("a", 1, 8, 9).withDevice(new Device(DeviceKind.ESPHOME, "node", "pump"));
        Rig two = Rig.at("06:00", relay, pump("b", 4, 8, 18)).send(new Input.Remembered("a", false));
        two.sun(10, 14, 1).until("08:30").pump("a").disconnect();

        assertThat(two.until("11:00").restart().limit(1, 60).pass(MINUTE).running())
                .isEqualTo(1);
    }
}
