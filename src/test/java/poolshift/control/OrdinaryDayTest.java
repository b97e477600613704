package poolshift.control;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static poolshift.control.Rig.HOUR;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.model.FleetDay;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.model.Pump;
import poolshift.plan.Policy;
import poolshift.solar.Fit;

class OrdinaryDayTest {
    private static final LocalDate DATE = LocalDate.of(2024, 6, 21);

    @ParameterizedTest(name = "{0}-minute slots, {1}, speed {2}, latency {3} ms")
    @CsvSource({
        "15, EDP_PLUS, 1, 40, 0.01",
        "60, EDP_PLUS, 1, 40, 0.01",
        "15, EDP, 1, 40, 0.25",
        "15, EDP_PLUS, 720, 5, 0.01",
        "15, EDP_PLUS, 720, 40, 0.01",
        "15, EDP_PLUS, 2880, 3, 0.01",
        "15, EDP_PLUS, 2880, 15, 0.01",
        "60, EDP_PLUS, 2880, 15, 0.01"
    })
    void everyPumpGetsItsHoursInItsWindowAndTheLoadFollowsTheSun(
            int slotMinutes, Policy policy, double speed, int latencyMs, double mismatchShare) {
        List<Pump> fleet = fleet();
        Rig rig = new Rig(Rig.settings(Rig.LOS_ANGELES, slotMinutes, policy, speed), DATE + "T00:00", fleet);
        rig.latencyRealMs = latencyMs;
        FleetDay day = FleetDay.of(fleet, DATE, rig.settings.slot(), Rig.LOS_ANGELES);
        Horizon horizon = day.horizon();
        double[] targetKw = Fit.of(day.tasks(), sun(horizon)).target().toKw();

        rig.start().forecast(Forecast.of(horizon, targetKw)).until("23:59");

        assertEquals(List.of(), rig.alerts());
        double toleranceH = rig.settings.toleranceMs() / (double) HOUR;
        for (Pump pump : fleet) {
            RigPump real = rig.pump(pump.id());
            long openMs = pump.window().opens(DATE, Rig.LOS_ANGELES).toEpochMilli();
            long closeMs = pump.window().closes(DATE, Rig.LOS_ANGELES).toEpochMilli();
            assertEquals(real.hours(), real.hours(openMs, closeMs + rig.real(latencyMs)), pump.id());
            assertEquals((double) pump.minRun().toHours(), real.hours(), toleranceH, pump.id());
            assertTrue(real.runs().size() <= pump.limits().maxStarts(), pump.id());
        }
        double mismatchKwh = 0;
        for (int slot = 0; slot < horizon.slots(); slot++) {
            long startMs = horizon.startMsOf(slot);
            double loadKwh = rig.pumps().stream()
                    .mapToDouble(pump -> pump.hours(startMs, startMs + rig.settings.slotMs()))
                    .sum();
            mismatchKwh += Math.abs(loadKwh - targetKw[slot] * horizon.slotHours());
        }
        double share = mismatchKwh / horizon.kwh((double) day.leastWattSlots());
        assertTrue(share < mismatchShare, "mismatch " + share);
    }

    private static List<Pump> fleet() {
        Random random = new Random(1);
        List<Pump> fleet = new ArrayList<>();
        for (int i = 0; i < 40; i++) {
            fleet.add(Rig.pump("p" + i, 4 + random.nextInt(5), 5 + random.nextInt(5), 17 + random.nextInt(4)));
        }
        return fleet;
    }

    private static double[] sun(Horizon horizon) {
        return IntStream.range(0, horizon.slots())
                .mapToDouble(slot -> Math.max(0, Math.sin(((slot + 0.5) * horizon.slotHours() - 6) / 14 * Math.PI)))
                .toArray();
    }
}
