package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.pump;
import static poolshift.control.Rig.pumps;

import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.Alert;
import poolshift.control.api.ControlSettings;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.plan.Policy;
import poolshift.solar.SolarDay;

/** Ten pumps of 1 kW are due 6 hours each at any time: a day of 60 kWh. */
class PartialForecastTest {
    private static final LocalDate TODAY = LocalDate.of(2024, 6, 21);
    private static final LocalDate TOMORROW = TODAY.plusDays(1);

    private static Rig rig(boolean fit) {
        ControlSettings settings = new ControlSettings(
                Rig.LOS_ANGELES,
                Duration.ofMinutes(15),
                Policy.EDP_PLUS,
                fit,
                ControlSettings.DEFAULT_STAGGER,
                ControlSettings.Pace.REAL,
                ControlSettings.Protection.DEFAULT);
        return new Rig(settings, TODAY + "T00:00", pumps(10, 6, 0, 24)).start();
    }

    private static Forecast bell(LocalDate date, double peakKw) {
        Horizon day = Horizon.ofDay(date, Duration.ofMinutes(15), Rig.LOS_ANGELES);
        double[] shape = SolarDay.clearSky(day).meanKw(day);
        return Forecast.of(
                day,
                IntStream.range(0, shape.length)
                        .mapToDouble(i -> peakKw * shape[i])
                        .toArray());
    }

    private static Forecast part(Rig rig, Forecast whole, String from, String until) {
        return whole.between(rig.today(from), rig.today(until));
    }

    private static double targetKwh(Rig rig, int fromHour, int untilHour) {
        return rig.snapshot().plan().targetKw().subList(4 * fromHour, 4 * untilHour).stream()
                .mapToDouble(kw -> kw / 4)
                .sum();
    }

    private static double ranKwh(Rig rig, String from, String until) {
        return rig.pumps().stream()
                .mapToDouble(pump -> pump.hours(rig.today(from), rig.today(until)))
                .sum();
    }

    @ParameterizedTest
    @CsvSource({"true, 02:00", "false, 02:00", "true, 10:00"})
    void aForecastThatEndsEarlyLeavesTheRestToTheFallback(boolean fit, String end) {
        Rig rig = rig(fit);
        rig.forecast(part(rig, bell(TODAY, 7.5), "00:00", end));
        assertThat(rig.restart().alerts()).containsExactly("no-forecast");
        assertThat(ranKwh(rig.until("23:59"), "06:00", "20:00")).isCloseTo(60, within(1.0));
        assertThat(ranKwh(rig, "11:00", "15:00")).isGreaterThan(25);
    }

    @Test
    void withoutFitTheTimeThatATargetLeavesOutIsZeroAndAnAlertSaysSo() {
        Rig rig = rig(false);
        rig.forecast(part(rig, bell(TODAY, 7.5), "00:00", "10:00"));
        assertThat(rig.snapshot().plan().targetKw().get(12 * 4)).isZero();
        assertThat(rig.alert(Alert.Kind.NO_FORECAST)).endsWith("a target of 0 kW.");
    }

    @Test
    void aForecastThatBeginsLateIsFittedToWhatIsLeftOfTheDay() {
        Rig rig = rig(true).until("13:00");
        rig.forecast(part(rig, bell(TODAY, 5000), "13:00", "23:59"));
        assertThat(rig.alerts()).isEmpty();
        assertThat(targetKwh(rig, 0, 24)).isCloseTo(60, within(0.5));
    }

    @Test
    void aGapTakesTheLastGoodShapeAtTheScaleOfItsOwnDay() {
        Rig rig = rig(true).sun(8, 16, 8);
        rig.forecast(new Forecast(
                List.of(new Forecast.Period(rig.time(TOMORROW, "08:00"), rig.time(TOMORROW, "12:00"), 2))));
        assertThat(rig.alerts()).isEmpty();
        assertThat(targetKwh(rig, 24 + 12, 48)).isCloseTo(30, within(2.0));
        assertThat(rig.pass(25 * HOUR).alert(Alert.Kind.NO_FORECAST)).contains("part of 2024-06-22", "2024-06-21");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSourceThatLeavesOutTheDarkIsTakenAsItIs(boolean fit) {
        Rig rig = rig(fit);
        // Its day is shorter than the clear sky's, as at a site in a valley.
        Forecast valley =
                part(rig, bell(TODAY, 0.5), "09:00", "17:00").overlaidWith(part(rig, bell(TODAY, 7), "10:00", "16:00"));
        assertThat(rig.forecast(valley).alerts()).isEmpty();
        assertThat(targetKwh(rig, 0, 9) + targetKwh(rig, 17, 24)).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"00:00", "12:00"})
    void zerosDoNotReplaceAGoodShapeUnderFit(String from) {
        Rig rig = rig(true).sun(9, 15, 500);
        rig.forecast(part(rig, bell(TODAY, 0), from, "23:59"));
        assertThat(rig.lastReply().accepted()).isFalse();
        assertThat(rig.alert(Alert.Kind.FORECAST)).contains("no energy on 2024-06-21");
        assertThat(ranKwh(rig.restart().until("23:59"), "09:00", "15:01")).isCloseTo(60, within(0.5));
    }

    @Test
    void aDarkTomorrowIsLeftOutAndTodayIsTaken() {
        Rig rig = rig(true).sun(TOMORROW, 9, 15, 500);
        rig.forecast(bell(TODAY, 500).overlaidWith(bell(TOMORROW, 0)));
        assertThat(rig.alerts()).containsExactly("forecast");
        assertThat(targetKwh(rig, 24 + 9, 24 + 15)).isCloseTo(60, within(0.01));
        assertThat(rig.forecast(bell(TOMORROW, 400)).alerts()).isEmpty();
    }

    @Test
    void theZerosOfAnEveningAreOrdinary() {
        Rig rig = rig(true).sun(9, 15, 500).until("16:00");
        assertThat(rig.forecast(part(rig, bell(TODAY, 0), "16:00", "23:59")).alerts())
                .isEmpty();
    }

    @Test
    void withoutFitADayOfZerosIsATarget() {
        Rig rig = rig(false).sun(9, 15, 10).until("00:20").forecast(bell(TODAY, 0));
        assertThat(rig.alerts()).isEmpty();
        assertThat(targetKwh(rig, 0, 24)).isZero();
    }
}
