package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.fleet.ExampleFleet;
import poolshift.model.FleetDay;
import poolshift.model.Forecast;
import poolshift.model.Pump;
import poolshift.solar.Fit;
import poolshift.solar.SolarDay;

class LimitTest {

    /** The last limit is too tight for the hours to fit. */
    @ParameterizedTest(name = "{0} kW for {1} minutes")
    @CsvSource({"60, 120, true", "70, 300, true", "40, 400, false"})
    void theRoomUnderALimitIsUsedAndNeverExceeded(double limitKw, int minutes, boolean hoursFit) {
        List<Pump> fleet = ExampleFleet.of(100, 1);
        Rig rig = Rig.at("00:00", fleet);
        FleetDay day = FleetDay.of(fleet, rig.date(), rig.settings.slot(), Rig.LOS_ANGELES);
        double[] sunKw = Fit.of(day, SolarDay.clearSky(day.horizon())).target().toKw();
        rig.forecast(Forecast.of(day.horizon(), sunKw)).until("10:05").limit(limitKw, minutes);

        double sumKw = 0;
        int samples = minutes / 15 - 1;
        for (int sample = 0; sample < samples; sample++) {
            rig.pass(15 * Rig.MINUTE);
            double loadKw = fleet.stream()
                            .filter(pump -> rig.view(pump.id()).on())
                            .mapToInt(Pump::powerW)
                            .sum()
                    / 1000.0;
            assertThat(loadKw).isLessThanOrEqualTo(limitKw);
            sumKw += loadKw;
        }
        rig.until("23:59");
        long shortPools = fleet.stream()
                .filter(pump -> rig.pump(pump.id()).hours() < pump.minRun().toMinutes() / 60.0 - 0.03)
                .count();

        assertThat(sumKw / samples).isGreaterThan(0.95 * limitKw);
        assertThat(shortPools == 0).isEqualTo(hoursFit);
    }
}
