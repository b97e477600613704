package poolshift.sim.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.sim.Bench.pump;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.model.DeviceKind;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.Run;

class NativeDeviceTest {
    private static final String COMMAND = "poolshift/pump/a/command";
    private static final String STATUS = "poolshift/pump/a/status";
    private static final long HOUR_MS = 3_600_000;
    private static final String FALLBACK = "'fallback':{'after_s':86400,'first_in_s':7200,'run_s':3600}";

    private final Probe probe = new Probe(pump("a", DeviceKind.MQTT));

    @Test
    void tellsOfABootOnlyAfterOne() {
        assertThat(probe.said()).contains(Message.retained("poolshift/pump/a/online", "true"));
        assertThat(probe.on(STATUS)).containsExactly("{'on':false,'power_w':0,'cause':'boot','uptime_s':0}");
        assertThat(probe.reconnect().on(STATUS)).containsExactly("{'on':false,'power_w':0,'uptime_s':0}");
        probe.send(COMMAND, "{'on':true,'seq':9,'lease_s':900}");
        assertThat(probe.reboot().on(STATUS)).containsExactly("{'on':false,'power_w':0,'cause':'boot','uptime_s':0}");
    }

    @Test
    void answersAnOldOrRepeatedCommandWithoutActingOnIt() {
        probe.send(COMMAND, "{'on':true,'seq':9007199254740991,'lease_s':100}").at(60);
        assertThat(probe.send(COMMAND, "{'on':false,'seq':4}").on(STATUS))
                .singleElement()
                .asString()
                .contains("'on':true", "'seq':9007199254740991");
        probe.send(COMMAND, "{'on':true,'seq':9007199254740991,'lease_s':100}");
        assertThat(probe.at(101).json(STATUS).path("cause").asText()).isEqualTo("lease");
    }

    @Test
    void aLeaseIsInRealSecondsAndEndsOnTimeHoweverLateItIsNoticed() {
        Probe fast = new Probe(new DeviceSettings("poolshift", "z", 1800, 1, 0, Map.of()), pump("a", DeviceKind.COAP));
        fast.send(COMMAND, "{'on':true,'seq':1,'lease_s':2}").at(1800);
        fast.send(COMMAND, "{'on':true,'seq':2,'lease_s':3}").at(50_000);
        assertThat(fast.pump().runs(0)).containsExactly(new Run(0, 2 * HOUR_MS, Cause.COMMAND, Cause.LEASE));
    }

    @Test
    void runsItsFallbackEachDayOnceTheSilenceIsLongEnough() {
        probe.send(COMMAND, "{'on':false,'seq':1," + FALLBACK + "}").at(60 * 3600);
        assertThat(probe.pump().runs(0))
                .containsExactly(
                        new Run(26 * HOUR_MS, 27 * HOUR_MS, Cause.FALLBACK, Cause.FALLBACK),
                        new Run(50 * HOUR_MS, 51 * HOUR_MS, Cause.FALLBACK, Cause.FALLBACK));
    }

    @Test
    void aNullFallbackClearsTheOldOne() {
        probe.send(COMMAND, "{'on':false,'seq':1," + FALLBACK + "}");
        probe.send(COMMAND, "{'on':false,'seq':2,'fallback':null}").at(60 * 3600);
        assertThat(probe.pump().runs(0)).isEmpty();
    }

    @Test
    void whatAPersonStartsHasNoLease() {
        probe.send(COMMAND, "{'on':true,'seq':1,'lease_s':100}").press(false);
        assertThat(probe.press(true).json(STATUS).path("cause").asText()).isEqualTo("local");
        assertThat(probe.at(5000).isOn()).isTrue();
    }

    @Test
    void aDisobedientPumpStillStopsAtItsLease() {
        probe.send(COMMAND, "{'on':true,'seq':1,'lease_s':100}").pump().setDisobedient(true);
        assertThat(probe.send(COMMAND, "{'on':false,'seq':2}").isOn()).isTrue();
        assertThat(probe.at(100).isOn()).isFalse();
    }

    @Test
    void surgesThenPrimesThenDrawsItsRatedPower() {
        probe.send(COMMAND, "{'on':true,'seq':1,'lease_s':3600}");
        assertThat(probe.json(STATUS).path("power_w").asInt()).isCloseTo(3000, within(200));
        assertThat(probe.at(3).json(STATUS).path("power_w").asInt()).isCloseTo(550, within(40));
        assertThat(probe.at(120).json(STATUS).path("power_w").asInt()).isCloseTo(1000, within(60));
        assertThat(probe.at(1000).on(STATUS)).as("a periodic status").hasSize(1);
    }

    @Test
    void theRecordedEnergyIsTheSumOfThePower() {
        probe.send(COMMAND, "{'on':true,'seq':1,'lease_s':3600}");
        double wattSeconds = 0;
        for (int second = 0; second < 600; second++) {
            probe.pump().setDry(second >= 100 && second < 300, second * 1000L);
            wattSeconds += probe.pump().watts(second * 1000L);
        }
        assertThat(probe.pump().totalWattHours(600_000)).isCloseTo(wattSeconds / 3600, within(1e-9));
    }

    @Test
    void theSeedFixesTheNoise() {
        List<List<Message>> answers = List.of(1L, 1L, 2L).stream()
                .map(seed -> new DeviceSettings("poolshift", "z", 1, seed, 0, Map.of()))
                .map(settings -> new Probe(settings, pump("a", DeviceKind.MQTT))
                        .send(COMMAND, "{'on':true,'seq':1}")
                        .said())
                .toList();
        assertThat(answers.get(0)).isEqualTo(answers.get(1)).isNotEqualTo(answers.get(2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "ON", "null", "[", "{'on':'true','seq':1}", "{'on':true}"})
    void ignoresWhatIsNoCommand(String payload) {
        assertThat(probe.send(COMMAND, payload).said()).isEmpty();
        assertThat(probe.isOn()).isFalse();
    }
}
