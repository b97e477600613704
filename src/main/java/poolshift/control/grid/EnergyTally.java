package poolshift.control.grid;

import static poolshift.control.api.SavedState.NEVER;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.EventRecord;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.model.GridEvent;

/** Measures a group's load against its baseline, from an event's start until an hour after its end. */
final class EnergyTally {
    static final long REBOUND_MS = Times.HOUR_MS;
    private static final double WATT_MS_PER_KWH = 3.6e9;

    private final ControlSettings settings;
    private final Calendar calendar;
    private final Groups groups;
    private final LoadHistory history;
    final Baseline baseline = new Baseline();

    /** Pieces of intervals, the last of which may still grow. */
    private final Deque<EventRecord.Slot> past = new ArrayDeque<>();

    private double baselineKwh;
    private double loadKwh;
    private @Nullable Double historyKwh;
    private double peakKw;
    private double reboundKw;
    private long untilMs;
    private long pieceStartMs;
    private double pieceWattMs;

    /** Pumps need a moment to hear of an event that begins at once. Their load until then is no peak under it. */
    private long heardMs = NEVER;

    /** Until then the gateway was down, and the load is what the pumps are credited with. */
    private long unwatchedUntilMs;

    EnergyTally(
            ControlSettings settings,
            Calendar calendar,
            Groups groups,
            LoadHistory history,
            EventRecord from,
            long nowMs) {
        this.settings = settings;
        this.calendar = calendar;
        this.groups = groups;
        this.history = history;
        EventRecord.Report report = from.report();
        baselineKwh = report.baselineKwh();
        loadKwh = report.loadKwh();
        historyKwh = report.historyBaselineKwh();
        peakKw = report.peakKw();
        reboundKw = report.reboundKw();
        untilMs = from.measuredUntilMs();
        pieceStartMs = untilMs;
        unwatchedUntilMs = nowMs;
        for (EventRecord.Slot slot : from.slots()) {
            baseline.restore(calendar.slotStartMs(slot.startMs()), slot.baselineW());
            if (slot.loadW() != null) {
                past.add(slot);
            }
        }
    }

    long untilMs() {
        return untilMs;
    }

    void announced(long nowMs) {
        heardMs = nowMs + Math.max(15_000, settings.real(1000));
    }

    void begin(GridEvent event, long fromMs) {
        untilMs = fromMs;
        pieceStartMs = fromMs;
        historyKwh = history.likeDaysW(event.group(), fromMs) == null ? null : 0.0;
    }

    /** Counts the load that has held since the last call, and says whether a piece of an interval has ended. */
    boolean advance(GridEvent event, long nowMs) {
        if (untilMs < nowMs - Times.DAY_MS) {
            // No pump's runs are kept for longer.
            skipTo(nowMs - Times.DAY_MS);
        }
        boolean ended = false;
        while (untilMs < Math.min(nowMs, event.endMs() + REBOUND_MS)) {
            long pieceEndMs = pieceEndMs(event, untilMs);
            long nextMs = Math.min(pieceEndMs, untilMs < unwatchedUntilMs ? Math.min(nowMs, unwatchedUntilMs) : nowMs);
            count(event, untilMs, nextMs);
            untilMs = nextMs;
            if (untilMs == pieceEndMs) {
                endPiece(event);
                ended = true;
            }
        }
        return ended;
    }

    private long pieceEndMs(GridEvent event, long fromMs) {
        return Math.min(calendar.slotEndMs(fromMs), event.endMs() + (fromMs < event.endMs() ? 0 : REBOUND_MS));
    }

    private void count(GridEvent event, long fromMs, long toMs) {
        double loadW = fromMs >= unwatchedUntilMs
                ? groups.loadW(event.group())
                : groups.members(event.group()).stream()
                                .mapToDouble(state -> state.creditedWattMs(fromMs, toMs))
                                .sum()
                        / (toMs - fromMs);
        pieceWattMs += loadW * (toMs - fromMs);
        long slotStartMs = calendar.slotStartMs(fromMs);
        Long plannedW = baseline.wattsAt(slotStartMs);
        double baselineW = plannedW == null ? loadW : plannedW;
        if (fromMs < event.endMs()) {
            loadKwh += loadW * (toMs - fromMs) / WATT_MS_PER_KWH;
            baselineKwh += baselineW * (toMs - fromMs) / WATT_MS_PER_KWH;
            peakKw = toMs > heardMs ? Math.max(peakKw, loadW / 1000) : peakKw;
        } else if (toMs > slotStartMs + settings.toleranceMs()) {
            // Before that, pumps that are planned to stop are still waiting for their turn.
            reboundKw = Math.max(reboundKw, (loadW - baselineW) / 1000);
        }
    }

    /** Also where an event is cut short, so that no piece lies on both sides of its end. */
    void endPiece(GridEvent event) {
        if (pieceStartMs < untilMs) {
            historyKwh = historyKwh(event);
            past.add(piece());
            past.removeIf(slot -> slot.endMs() < untilMs - Times.DAY_MS);
            baseline.forgetBefore(calendar.slotStartMs(untilMs));
        }
        skipTo(untilMs);
    }

    private EventRecord.Slot piece() {
        long loadW = Math.round(pieceWattMs / (untilMs - pieceStartMs));
        Long baselineW = baseline.wattsAt(calendar.slotStartMs(pieceStartMs));
        return new EventRecord.Slot(pieceStartMs, untilMs, baselineW == null ? loadW : baselineW, loadW);
    }

    private @Nullable Double historyKwh(GridEvent event) {
        if (historyKwh == null || pieceStartMs == untilMs || pieceStartMs >= event.endMs()) {
            return historyKwh;
        }
        Double likeDaysW = history.likeDaysW(event.group(), pieceStartMs);
        return likeDaysW == null ? null : historyKwh + likeDaysW * (untilMs - pieceStartMs) / WATT_MS_PER_KWH;
    }

    private void skipTo(long timeMs) {
        untilMs = timeMs;
        pieceStartMs = timeMs;
        pieceWattMs = 0;
    }

    /** No time is counted twice, and none that the clock leapt over. */
    void clockJumped(GridEvent event, long jumpMs, boolean eventMoves) {
        unwatchedUntilMs += jumpMs;
        heardMs = Times.shifted(heardMs, jumpMs);
        if (untilMs != NEVER) {
            endPiece(event);
            skipTo(eventMoves || jumpMs > 0 ? untilMs + jumpMs : untilMs);
        }
        if (eventMoves) {
            past.clear();
            baseline.forgetBefore(GridEvent.OPEN_END);
        }
    }

    EventRecord.Report report(GridEvent event, PumpTally pumps) {
        return new EventRecord.Report(
                baselineKwh,
                historyKwh(event),
                loadKwh,
                peakKw,
                reboundKw,
                pumps.wentShort(),
                pumps.optedOut(),
                pumps.unreached());
    }

    List<EventRecord.Slot> slots(GridEvent event) {
        List<EventRecord.Slot> slots = new ArrayList<>(past);
        if (pieceStartMs < untilMs) {
            slots.add(piece());
        }
        long fromMs = untilMs == NEVER ? event.startMs() : untilMs;
        while (fromMs < event.endMs() + REBOUND_MS) {
            Long baselineW = baseline.wattsAt(calendar.slotStartMs(fromMs));
            if (baselineW == null) {
                break;
            }
            slots.add(new EventRecord.Slot(fromMs, pieceEndMs(event, fromMs), baselineW, null));
            fromMs = pieceEndMs(event, fromMs);
        }
        return List.copyOf(slots);
    }
}
