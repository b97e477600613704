package poolshift.solar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.fleet.ExampleFleet;
import poolshift.fleet.FleetFile;
import poolshift.forecast.ForecastReader;
import poolshift.model.FleetDay;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.model.Motor;
import poolshift.model.Profile;
import poolshift.model.Pump;
import poolshift.model.Task;
import poolshift.testing.Reading;
import poolshift.testing.Shared;

class FitTest {
    private static final Duration HOUR = Duration.ofHours(1);

    @ParameterizedTest
    @CsvSource({"paper-summer,2013-06-21", "paper-winter,2013-12-21"})
    void givesTheKnownProfilesOfThePaperCases(String name, LocalDate date) {
        ForecastReader reader = new ForecastReader(Reading.in(ZoneOffset.UTC));
        List<Pump> fleet = FleetFile.read(Shared.file("cases/" + name + "/fleet.csv"), HOUR, warning -> {});
        Forecast caiso = reader.read(Shared.file("data/caiso-hourly.csv")).forecast();
        Forecast known =
                reader.read(Shared.file("cases/" + name + "/forecast.csv")).forecast();

        assertThat(Fit.of(FleetDay.of(fleet, date, HOUR, ZoneOffset.UTC), caiso).target())
                .isEqualTo(Profile.ofKw(known.meanKw(new Horizon(known.start(), HOUR, 24, ZoneOffset.UTC))));
    }

    @Test
    void movesWhatNoPumpCanTakeToTheNearestSlots() {
        List<Task> tasks =
                List.of(new Task("a", 1000, 1, 5, 2, 2, Motor.FREE), new Task("closed", 700, 0, 5, 0, 0, Motor.FREE));
        Fit fit = Fit.of(tasks, new double[] {8, 0, 0, 0, 0});
        assertThat(fit.target()).isEqualTo(Profile.ofKw(0, 1, 1, 0, 0));
        assertThat(fit.factor()).isEqualTo(0.25);
    }

    @Test
    void keepsEveryWattOfAMixedFleet() {
        FleetDay day = FleetDay.of(ExampleFleet.of(100, 1), LocalDate.of(2024, 12, 21), HOUR, ZoneId.of("Europe/Oslo"));
        Forecast sun = SolarDay.clearSky(day.horizon());
        Fit fit = Fit.of(day, sun);
        assertThat(fit.target().totalWattSlots()).isEqualTo(day.leastWattSlots());
        assertThat(sun.energyKwh() * fit.factor()).isCloseTo(day.leastWattSlots() / 1000.0, within(1e-6));
    }

    @Test
    void nothingToFitGivesZero() {
        Fit zero = new Fit(Profile.ofKw(0, 0), 0);
        assertThat(Fit.of(List.of(), new double[] {1, 2})).isEqualTo(zero);
        assertThat(Fit.of(List.of(new Task("a", 1000, 0, 2, 1, 1, Motor.FREE)), new double[2]))
                .isEqualTo(zero);
    }
}
