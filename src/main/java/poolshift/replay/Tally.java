package poolshift.replay;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import poolshift.model.Horizon;
import poolshift.model.Pump;

/** Scores a strategy by when its pumps ran, and by nothing that the strategy says of itself. */
final class Tally {
    private final Replay replay;
    private final List<Day> days;
    private final long[] midnightsMs;
    private final double[][] wattMs;

    private final long[] stoppedMs;
    private final int[] openDay;
    private final long[] doneMs;
    private long starts;
    private long shortPumpDays;

    Tally(Replay replay, List<Day> days) {
        this.replay = replay;
        this.days = days;
        midnightsMs = days.stream().mapToLong(day -> day.horizon().startMsOf(0)).toArray();
        wattMs = days.stream().map(day -> new double[day.horizon().slots()]).toArray(double[][]::new);
        stoppedMs = new long[replay.fleet().size()];
        openDay = new int[stoppedMs.length];
        doneMs = new long[stoppedMs.length];
        Arrays.fill(stoppedMs, Long.MIN_VALUE);
    }

    /** Each pump's runs must come in order of time. Two that touch are one. */
    void ran(int pump, long fromMs, long untilMs) {
        if (fromMs >= untilMs) {
            return;
        }
        int found = Arrays.binarySearch(midnightsMs, fromMs);
        int first = found >= 0 ? found : -found - 2;
        if (fromMs != stoppedMs[pump] && days.get(first).scored()) {
            starts++;
        }
        stoppedMs[pump] = untilMs;
        for (int index = first; index < days.size() && midnightsMs[index] < untilMs; index++) {
            addLoad(index, replay.fleet().get(pump).powerW(), fromMs, untilMs);
        }
        credit(pump, fromMs, untilMs);
    }

    private void addLoad(int index, int powerW, long fromMs, long untilMs) {
        Horizon horizon = days.get(index).horizon();
        int untilSlot = Math.min(horizon.slots(), horizon.slotFrom(untilMs));
        for (int slot = Math.max(0, horizon.slotAt(fromMs)); slot < untilSlot; slot++) {
            long onMs = Math.min(untilMs, horizon.startMsOf(slot + 1)) - Math.max(fromMs, horizon.startMsOf(slot));
            wattMs[index][slot] += (double) powerW * onMs;
        }
    }

    /** Counts the time inside the pump's windows, and judges each window that has closed. */
    private void credit(int index, long fromMs, long untilMs) {
        Pump pump = replay.fleet().get(index);
        for (; openDay[index] < days.size(); openDay[index]++) {
            Day day = days.get(openDay[index]);
            long opensMs = day.horizon().startMsOf(pump.window().fromSlot(day.date(), day.horizon()));
            long closesMs = day.horizon().startMsOf(pump.window().untilSlot(day.date(), day.horizon()));
            doneMs[index] += Math.max(0, Math.min(untilMs, closesMs) - Math.max(fromMs, opensMs));
            if (untilMs < closesMs) {
                return;
            }
            long dueMs = Math.min(
                    closesMs - opensMs,
                    pump.minSlots(replay.slot()) * replay.slot().toMillis());
            if (day.scored() && doneMs[index] < dueMs) {
                shortPumpDays++;
            }
            doneMs[index] = 0;
        }
    }

    double loadKw(int index, int slot) {
        return wattMs[index][slot] / replay.slot().toMillis() / 1000;
    }

    Score score() {
        for (int pump = 0; pump < doneMs.length; pump++) {
            credit(pump, Long.MAX_VALUE, Long.MAX_VALUE);
        }
        double[] excessKw = IntStream.range(0, days.size())
                .filter(index -> days.get(index).scored())
                .boxed()
                .flatMapToDouble(this::excessKw)
                .toArray();
        return Score.of(excessKw, days.get(0).horizon().slotHours(), starts, shortPumpDays);
    }

    private DoubleStream excessKw(int index) {
        Day day = days.get(index);
        return IntStream.range(0, day.horizon().slots())
                .filter(day::isMeasured)
                .mapToDouble(slot -> loadKw(index, slot) - day.generationKw(slot));
    }
}
