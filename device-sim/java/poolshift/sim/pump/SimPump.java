package poolshift.sim.pump;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import poolshift.model.Pump;

/** A relay, the motor behind it and its meter. It remembers what the motor did, whatever was reported. */
public final class SimPump {
    public static final long NEVER = Long.MAX_VALUE;

    private static final long SURGE_MS = 3_000;
    private static final double SURGE_SHARE = 3;
    private static final long PRIMING_MS = 120_000;
    /** Priming and running dry look alike, since the impeller turns in air. */
    private static final double AIR_SHARE = 0.55;

    private static final double METER_NOISE = 0.015;
    private static final double MS_PER_HOUR = 3_600_000;

    private record DrySpell(long fromMs, long untilMs) {}

    private final Pump pump;
    private final SplittableRandom noise;
    private final List<Run> finished = new ArrayList<>();
    private final List<DrySpell> drySpells = new ArrayList<>();
    private Consumer<Run> listener = run -> {};
    private @Nullable Run current;
    private boolean relayClosed;
    private boolean breakerOpen;
    private boolean dry;
    private boolean disobedient;

    public SimPump(Pump pump, long seed) {
        this.pump = pump;
        this.noise = new SplittableRandom(seed * 31 + pump.id().hashCode());
    }

    public Pump pump() {
        return pump;
    }

    public String id() {
        return pump.id();
    }

    /** Tells of each start, as a run that has not stopped, and of each stop. */
    public void listen(Consumer<Run> runListener) {
        listener = runListener;
    }

    /** Whether the relay is closed, which is all that a device knows. */
    public boolean isOn() {
        return relayClosed;
    }

    public boolean isTurning() {
        return current != null;
    }

    /** Returns whether the relay moved. */
    public boolean switchRelay(boolean on, Cause cause, long nowMs) {
        if (on == relayClosed || (disobedient && cause == Cause.COMMAND)) {
            return false;
        }
        relayClosed = on;
        follow(cause, nowMs);
        return true;
    }

    /** With the breaker open, a closed relay turns nothing. */
    public void setBreakerOpen(boolean open, long nowMs) {
        breakerOpen = open;
        follow(Cause.BREAKER, nowMs);
    }

    public void setDry(boolean nowDry, long nowMs) {
        if (nowDry && !dry) {
            drySpells.add(new DrySpell(nowMs, NEVER));
        } else if (dry && !nowDry) {
            DrySpell spell = drySpells.remove(drySpells.size() - 1);
            drySpells.add(new DrySpell(spell.fromMs(), nowMs));
        }
        dry = nowDry;
    }

    /** A disobedient relay moves for no command, though still for its timer and for a person. */
    public void setDisobedient(boolean nowDisobedient) {
        disobedient = nowDisobedient;
    }

    private void follow(Cause cause, long nowMs) {
        boolean turns = relayClosed && !breakerOpen;
        if (turns && current == null) {
            current = new Run(nowMs, nowMs, cause, null);
            listener.accept(current);
        } else if (!turns && current != null) {
            Run run = new Run(current.fromMs(), nowMs, current.startedBy(), cause);
            finished.add(run);
            current = null;
            listener.accept(run);
        }
    }

    /** What the motor really draws. */
    public double watts(long nowMs) {
        if (current == null) {
            return 0;
        }
        long ageMs = nowMs - current.fromMs();
        return pump.powerW() * (ageMs < SURGE_MS ? SURGE_SHARE : dry || ageMs < PRIMING_MS ? AIR_SHARE : 1);
    }

    /** What the meter shows. Each reading has noise of its own. */
    public int readMeterW(long nowMs) {
        return isTurning() ? (int) Math.round(watts(nowMs) * (1 + METER_NOISE * noise.nextGaussian())) : 0;
    }

    /** When the surge or the priming ends, or {@link #NEVER}. */
    public long nextPowerChangeMs(long nowMs) {
        if (current == null || nowMs >= current.fromMs() + PRIMING_MS) {
            return NEVER;
        }
        return current.fromMs() + (nowMs < current.fromMs() + SURGE_MS ? SURGE_MS : PRIMING_MS);
    }

    /** Every run so far, in order; one that goes on ends now. */
    public List<Run> runs(long nowMs) {
        List<Run> runs = new ArrayList<>(finished);
        if (current != null) {
            runs.add(new Run(current.fromMs(), nowMs, current.startedBy(), null));
        }
        return runs;
    }

    /** The times at which the draw of one of its runs may change, from its start to its end. */
    public long[] powerChangesMs(Run run) {
        return LongStream.concat(
                        LongStream.of(run.fromMs(), run.fromMs() + SURGE_MS, run.fromMs() + PRIMING_MS, run.untilMs()),
                        drySpells.stream().flatMapToLong(spell -> LongStream.of(spell.fromMs(), spell.untilMs())))
                .filter(ms -> run.fromMs() <= ms && ms <= run.untilMs())
                .sorted()
                .distinct()
                .toArray();
    }

    /** How long it ran dry between two times of one of its runs. */
    public long dryMs(Run run, long fromMs, long untilMs) {
        long ms = 0;
        for (DrySpell spell : drySpells) {
            ms += run.msWithin(Math.max(fromMs, spell.fromMs()), Math.min(untilMs, spell.untilMs()));
        }
        return ms;
    }

    /** The energy of one of its runs between two times. */
    public double wattHours(Run run, long fromMs, long untilMs) {
        long surgeEndMs = run.fromMs() + SURGE_MS;
        long primedMs = run.fromMs() + PRIMING_MS;
        long surgeMs = run.msWithin(fromMs, Math.min(untilMs, surgeEndMs));
        long airMs = run.msWithin(Math.max(fromMs, surgeEndMs), Math.min(untilMs, primedMs))
                + dryMs(run, Math.max(fromMs, primedMs), untilMs);
        long waterMs = run.msWithin(fromMs, untilMs) - surgeMs - airMs;
        return pump.powerW() * (surgeMs * SURGE_SHARE + airMs * AIR_SHARE + waterMs) / MS_PER_HOUR;
    }

    /** What the meter has counted since it was new. */
    public double totalWattHours(long nowMs) {
        return runs(nowMs).stream()
                .mapToDouble(run -> wattHours(run, run.fromMs(), run.untilMs()))
                .sum();
    }
}
