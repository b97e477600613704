package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Input;

/** Every day is forecast at 10 kW from 08:00 to 16:00. */
class GenerationMeterTest {
    private final Rig rig = Rig.at("00:00", pump("a", 4, 6, 20));

    GenerationMeterTest() {
        IntStream.range(0, 16).forEach(day -> rig.sun(rig.date().plusDays(day), 8, 16, 10));
    }

    /** A reading every 15 minutes, by the hour of the day; none where it is not a number. */
    private Rig reads(double hours, DoubleUnaryOperator kwAtHour) {
        for (int i = 0; i < hours * 4; i++) {
            double kw = kwAtHour.applyAsDouble((rig.nowMs() - rig.today("00:00")) / (double) HOUR);
            (Double.isNaN(kw) ? rig.pass(SECOND) : rig.send(new Input.Generation(kw))).pass(15 * MINUTE - SECOND);
        }
        return rig;
    }

    private static DoubleUnaryOperator byDay(double dayKw, double nightKw) {
        return hour -> hour >= 8 && hour < 16 ? dayKw : nightKw;
    }

    private double targetKwAt(int hour) {
        return rig.snapshot().plan().targetKw().get(4 * hour);
    }

    @Test
    void daysOfZerosAndThenSilenceLeaveTheForecastInForce() {
        assertThat(reads(96, hour -> 0).alerts()).containsExactly("generation");
        assertThat(targetKwAt(12)).isEqualTo(10);
        assertThat(rig.pass(24 * HOUR).restart().pass(MINUTE).alerts()).containsExactly("generation");
        assertThat(targetKwAt(12)).isEqualTo(10);
    }

    @Test
    void aStuckMeterIsUnlearntAtDuskAndBelievedOnceItMoves() {
        reads(10, byDay(10, 0));
        assertThat(reads(8, hour -> 3).restart().alerts()).containsExactly("generation");
        reads(15, hour -> 3);
        assertThat(targetKwAt(12)).isEqualTo(10);
        assertThat(reads(1, hour -> hour).alerts()).isEmpty();
    }

    @Test
    void anAbsurdReadingIsNotLearnt() {
        reads(4 * 24 + 10, byDay(10_000, 0));
        assertThat(targetKwAt(12)).isEqualTo(10);
        assertThat(rig.alerts()).contains("generation");
        assertThat(reads(2, byDay(9, 0)).alerts()).isEmpty();
    }

    @Test
    void aBurstOfReadingsWeighsAsLongAsItLasts() {
        rig.until("10:00").send(new Input.Generation(10)).pass(5 * MINUTE);
        IntStream.range(0, 9).forEach(i -> rig.send(new Input.Generation(0)));
        rig.send(new Input.Generation(10)).until("10:16");
        assertThat(targetKwAt(11)).isCloseTo(10, within(0.2));
        assertThat(rig.notebook.intervals.get(40).generationKw()).isCloseTo(9.9, within(0.01));
    }

    @Test
    void curtailmentAndShadeAreLearntAndFadeOnceTheMeterIsGone() {
        assertThat(reads(5 * 24, hour -> hour >= 10 && hour < 16 ? 6 : 0).alerts())
                .isEmpty();
        assertThat(targetKwAt(9)).isCloseTo(0, within(0.01));
        assertThat(targetKwAt(12)).isCloseTo(6, within(0.01));
        rig.pass(5 * 24 * HOUR);
        assertThat(targetKwAt(12)).isEqualTo(10);
        assertThat(rig.alerts()).containsExactly("generation");
        assertThat(rig.pass(49 * HOUR).alerts()).isEmpty();
    }

    @Test
    void aMeterMaySleepAtNightButNotByDay() {
        assertThat(reads(32, byDay(9, Double.NaN)).alerts()).isEmpty();
        assertThat(rig.until("10:20").alerts()).containsExactly("generation");
        assertThat(rig.send(new Input.Generation(9.5)).alerts()).isEmpty();
    }
}
