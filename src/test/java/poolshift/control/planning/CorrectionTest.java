package poolshift.control.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.time.Times.DAY_MS;
import static poolshift.control.time.Times.HOUR_MS;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Interval;

/** The forecast is 100 kW at its peak. */
class CorrectionTest {
    private static final long NOON_MS = 100 * DAY_MS + 12 * HOUR_MS;

    private static List<Interval> noons(int days, IntToDoubleFunction kwDaysAgo) {
        List<Interval> past = new ArrayList<>();
        for (int ago = days; ago >= 1; ago--) {
            long startMs = NOON_MS - ago * DAY_MS;
            double kw = kwDaysAgo.applyAsDouble(ago);
            past.add(new Interval(startMs, startMs + HOUR_MS, 0, 0, 0, 100.0, Double.isNaN(kw) ? null : kw, 1));
        }
        return past;
    }

    private static Correction of(List<Interval> past, Correction.Sample... fresh) {
        return new Correction(past, List.of(fresh), 100, NOON_MS);
    }

    @Test
    void anErrorThatReturnsEachNoonIsLearnedForNoonAlone() {
        Correction correction = of(noons(10, ago -> 70));
        assertThat(correction.correctedKw(NOON_MS, 100)).isCloseTo(70, within(1e-9));
        assertThat(correction.correctedKw(NOON_MS + HOUR_MS, 100)).isEqualTo(100);
    }

    @Test
    void oneCloudyDayIsNotYetABias() {
        assertThat(of(noons(1, ago -> 20)).correctedKw(NOON_MS, 100)).isCloseTo(80, within(1e-9));
    }

    @Test
    void daysWithoutAMeasurementAreNotDarkDays() {
        assertThat(of(noons(20, ago -> ago % 2 == 0 ? 90 : Double.NaN)).correctedKw(NOON_MS, 100))
                .isCloseTo(90, within(1e-9));
    }

    @Test
    void aKnownBiasIsNotCountedTwice() {
        Correction correction = of(noons(10, ago -> 70), new Correction.Sample(NOON_MS, 100, 70, 3000));
        assertThat(correction.correctedKw(NOON_MS + HOUR_MS, 100)).isCloseTo(100, within(1e-9));
    }

    @Test
    void aCloudFadesAndIsGoneByTomorrow() {
        Correction correction = of(List.of(), new Correction.Sample(NOON_MS, 100, 50, 3000));
        assertThat(correction.correctedKw(NOON_MS + HOUR_MS, 100)).isBetween(55.0, 70.0);
        assertThat(correction.correctedKw(NOON_MS + 20 * HOUR_MS, 100)).isBetween(99.0, 100.0);
    }

    @Test
    void dawnsFewWattsSayLittleAboutTheMorning() {
        for (double kw : new double[] {0, 0.5}) {
            assertThat(of(List.of(), new Correction.Sample(NOON_MS, 0.1, kw, 3000))
                            .correctedKw(NOON_MS + HOUR_MS, 100))
                    .isBetween(93.0, 107.0);
        }
    }

    @Test
    void noiseEveryFewSecondsAndOneWildReadingAverageOut() {
        Random random = new Random(1);
        Correction.Sample[] fresh = new Correction.Sample[300];
        for (int i = 0; i < fresh.length; i++) {
            fresh[i] = new Correction.Sample(NOON_MS, 100, 80 + 20 * random.nextGaussian(), 3000);
        }
        fresh[299] = new Correction.Sample(NOON_MS, 100, 1e12, 3000);
        assertThat(of(List.of(), fresh).correctedKw(NOON_MS, 100)).isCloseTo(81, within(3.0));
    }

    @Test
    void aWildDayBendsTheBiasOnlyALittle() {
        assertThat(of(noons(20, ago -> ago == 1 ? 1e12 : 100)).correctedKw(NOON_MS, 100))
                .isBetween(100.0, 115.0);
    }

    @Test
    void aDayForecastToBeDarkGivesNoRatio() {
        Correction correction =
                new Correction(List.of(), List.of(new Correction.Sample(NOON_MS, 0, 3, 3000)), 0, NOON_MS);
        assertThat(correction.correctedKw(NOON_MS + HOUR_MS, 100)).isEqualTo(100);
    }
}
