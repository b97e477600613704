package poolshift.solar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import poolshift.forecast.ForecastReader;
import poolshift.model.Forecast;
import poolshift.model.Forecast.Period;
import poolshift.model.Horizon;
import poolshift.testing.Reading;
import poolshift.testing.Shared;

class SolarDayTest {
    private static Horizon day(String date, String zone) {
        return Horizon.ofDay(LocalDate.parse(date), Duration.ofMinutes(15), ZoneId.of(zone));
    }

    @Test
    void hasTheShapeOfAClearDayInCalifornia() {
        Horizon day = day("2013-06-21", "America/Los_Angeles");
        Forecast measured = new ForecastReader(Reading.in(day.zone()))
                .read(Shared.file("data/caiso-hourly.csv"))
                .forecast()
                .within(day);
        Forecast computed = SolarDay.clearSky(day);
        double[] measuredKw = measured.meanKw(day);
        double[] computedKw = computed.meanKw(day);
        double misplacedShare = 0;
        for (int slot = 0; slot < day.slots(); slot++) {
            misplacedShare +=
                    Math.abs(measuredKw[slot] / measured.energyKwh() - computedKw[slot] / computed.energyKwh())
                            * day.slotHours()
                            / 2;
        }
        assertThat(misplacedShare).isLessThan(0.06);
    }

    /** On 3 November the sun runs 16.4 minutes ahead of the clock, its most in the year. */
    @Test
    void noonFollowsTheEquationOfTime() {
        Horizon day = day("2024-11-03", "UTC");
        List<Period> periods = SolarDay.clearSky(day, 51.5, 0).periods();
        double moment = periods.stream()
                .mapToDouble(period -> period.kw() * (day.slotAt(period.startMs()) + 0.5) * 15)
                .sum();
        assertThat(moment / periods.stream().mapToDouble(Period::kw).sum()).isCloseTo(720 - 16.4, within(1.0));
    }

    @Test
    void seasonsFollowTheHemisphere() {
        assertThat(SolarDay.clearSky(day("2024-12-21", "Australia/Sydney")).energyKwh())
                .isGreaterThan(
                        SolarDay.clearSky(day("2024-06-21", "Australia/Sydney")).energyKwh());
        assertThat(SolarDay.clearSky(day("2024-12-21", "Europe/Vienna")).energyKwh())
                .isLessThan(
                        SolarDay.clearSky(day("2024-06-21", "Europe/Vienna")).energyKwh());
        assertThat(SolarDay.clearSky(day("2024-12-21", "UTC"), 78, 15).energyKwh())
                .isZero();
    }

    @Test
    void cloudOnlyTakesAwayAndIsSeeded() {
        Horizon day = day("2024-06-21", "UTC");
        Forecast clear = SolarDay.clearSky(day);
        assertThat(Arrays.stream(clear.meanKw(day)).max().orElseThrow()).isCloseTo(1, within(0.01));
        assertThat(SolarDay.cloudy(day, 1)).isEqualTo(SolarDay.cloudy(day, 1)).isNotEqualTo(SolarDay.cloudy(day, 2));
        assertThat(SolarDay.cloudy(day, 1).energyKwh()).isStrictlyBetween(0.6 * clear.energyKwh(), clear.energyKwh());
    }
}
