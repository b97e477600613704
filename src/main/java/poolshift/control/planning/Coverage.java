package poolshift.control.planning;

import java.util.ArrayList;
import java.util.List;
import poolshift.model.Forecast;

/**
 * One day's forecast, laid over a stand-in for the whole day.
 *
 * @param gaps the stand-in, wherever the forecast leaves out anything but the night
 */
record Coverage(Forecast own, Forecast standIn, Forecast gaps) {
    /** Next to a gap, a forecast below this share of its peak is at dawn or dusk. */
    private static final double TWILIGHT_SHARE = 0.2;

    /** A stand-in is rough, and may have this much of its energy in what is really the night. */
    private static final double NIGHT_SHARE = 0.25;

    /** A forecast of less of the day's sun than this says nothing of the day's scale. */
    private static final double TELLING_SHARE = 0.1;

    static Coverage of(Forecast own, Forecast standIn) {
        double twilightKw = TWILIGHT_SHARE * own.peakKw();
        double nightKwh = NIGHT_SHARE * standIn.energyKwh();
        List<Forecast.Period> periods = own.periods();
        List<Forecast.Period> gaps = new ArrayList<>();
        for (int i = 0; i <= periods.size(); i++) {
            Forecast.Period before = i == 0 ? null : periods.get(i - 1);
            Forecast.Period after = i == periods.size() ? null : periods.get(i);
            Forecast gap = standIn.between(
                    before == null ? Long.MIN_VALUE : before.endMs(), after == null ? Long.MAX_VALUE : after.startMs());
            double edgeKw = Math.max(before == null ? 0 : before.kw(), after == null ? 0 : after.kw());
            if (edgeKw >= twilightKw || gap.energyKwh() > nightKwh) {
                gaps.addAll(gap.periods());
            }
        }
        return new Coverage(own, standIn, new Forecast(gaps));
    }

    /** How much of the stand-in's energy lies in the time that the forecast speaks for. */
    double share() {
        double wholeKwh = standIn.energyKwh();
        return wholeKwh > 0 ? 1 - gaps.energyKwh() / wholeKwh : 1;
    }

    boolean tellsScale() {
        return !own.isEmpty() && share() >= TELLING_SHARE;
    }

    /** The gaps on the forecast's scale, at which both have the same energy in the time that is covered. */
    Forecast filling() {
        double coveredKwh = standIn.energyKwh() - gaps.energyKwh();
        return coveredKwh > 0 ? gaps.scaled(own.energyKwh() / coveredKwh) : Forecast.EMPTY;
    }

    Forecast filled() {
        return filling().overlaidWith(own);
    }
}
