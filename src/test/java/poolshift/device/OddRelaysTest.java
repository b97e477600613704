package poolshift.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.Reason;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.sim.device.Quirk;
import poolshift.sim.device.Quirks;

/** What some relays do unlike the rest of their kind. Pump "p" is due from 10:00 to 14:00. */
class OddRelaysTest {
    private static List<String> orders(Garden garden) {
        return garden.published.stream()
                .map(message -> message.topic() + " " + message.payload())
                .toList();
    }

    @Test
    void aCountdownThatTogglesIsCancelledWhenAPersonStopsThePump() {
        Garden garden = Model.ZIGBEE_COUNTDOWN
                .garden()
                .until("11:00:30")
                .press("p", false)
                .until("11:01");

        assertThat(orders(garden))
                .anyMatch(order -> order.contains("countdown"))
                .noneMatch(order -> order.contains("on_time"));
        assertThat(garden.kill().until("23:00").runs("p")).hasSize(1);
    }

    @Test
    void aPlugIsNotAskedForWhatItCannotTellOrDo() {
        Garden garden = Model.ZIGBEE_UNASKED.garden().until("14:05");

        assertThat(orders(garden)).noneMatch(order -> order.matches(".*(/get|on_time|countdown).*"));
        assertThat(garden.view("p").hoursDone()).isCloseTo(4, within(0.03));
    }

    @Test
    void thePowerOfALoneRelayWithAnEndpointIsRead() {
        Garden garden =
                Model.ZIGBEE_ENDPOINT.garden().until("11:00").runDry("p").until("11:10");

        assertThat(garden.view("p").reason()).isEqualTo(Reason.DRY_RUN);
    }

    @ParameterizedTest
    @EnumSource(value = Model.class, mode = EnumSource.Mode.EXCLUDE, names = "NATIVE")
    void aMotorThatWasDeadFromTheStartIsFound(Model model) {
        assertThat(model.garden().openBreaker("p").until("10:20").alerts("p")).contains("no-power");
    }

    @ParameterizedTest
    @EnumSource
    void aBrownOutThatLeavesNoWillIsNoPerson(Model model) {
        Garden garden = model.garden()
                .until("11:00")
                .cutMains("p", false)
                .until("11:00:03")
                .restoreMains("p");

        assertThat(garden.until("11:20").view("p").reason()).isNotEqualTo(Reason.LOCAL);
        assertThat(garden.pump("p").isOn()).isTrue();
    }

    @Test
    void stoppingATasmotasFirstRelayLeavesItsTenthItsLease() {
        Pump tenth = Model.TASMOTA.neighbour(10, 14).withDevice(new Device(DeviceKind.TASMOTA, "pool", "10"));
        Garden garden = Model.TASMOTA.garden(Model.TASMOTA.pump(10, 14), tenth).until("11:05");
        garden.step(new Input.SetMode("test", "p", Mode.OFF, null))
                .until("11:06")
                .kill();

        assertThat(garden.until("14:05").pump("q").isOn()).isFalse();
    }

    @Test
    void aTasmotaWithTwoClampsCountsAtItsRatedPower() {
        Garden garden = new Garden(List.of(Model.TASMOTA.pump(10, 14)), Quirks.of("p", Quirk.TWO_CLAMPS));

        assertThat(garden.until("09:30").alerts("p")).isEmpty();
        assertThat(garden.until("11:00").view("p").powerW()).isEqualTo(1000);
    }

    @ParameterizedTest
    @CsvSource({
        "NATIVE, poolshift/pump/p/status",
        "TASMOTA, stat/pool/RESULT",
        "SHELLY, garden/shelly/events/rpc",
        "SHELLY_GEN1, shellies/shelly1pm-b8/relay/0",
        "ZIGBEE, zigbee2mqtt/Garden/Pool plug",
        "ESPHOME, pool-node/switch/pump/state",
        "NJSPC, easytouch/state/mode"
    })
    void aMessageThatCannotBeReadCostsOnlyItsPumpAnAlert(Model model, String topic) {
        Pump other = Model.SHELLY_STALE.neighbour(10, 14);
        Garden garden =
                model.garden(model.pump(10, 14), other).until("11:05:10").garble(topic, "{nonsense");

        assertThat(garden.until("11:05:11").alerts("p")).containsExactly("bad-report");
        assertThat(garden.alerts("q")).isEmpty();
        assertThat(garden.until("14:05").alerts("p")).isEmpty();
        assertThat(garden.runs("p")).hasSize(1);
    }
}
