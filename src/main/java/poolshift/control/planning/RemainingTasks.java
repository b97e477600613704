package poolshift.control.planning;

import static poolshift.control.api.SavedState.NEVER;

import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Mode;
import poolshift.control.grid.LimitTiming;
import poolshift.control.pump.Decision;
import poolshift.control.pump.PumpState;
import poolshift.control.solving.Situation;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.model.Horizon;
import poolshift.model.Motor;
import poolshift.model.Slots;
import poolshift.model.Task;

/** What is left of each pump's day from the start of a horizon, as a task that a planner can always fulfil. */
final class RemainingTasks {
    /** Nobody knows when a frost will end. The plan is made again before this is up. */
    private static final long FROST_FORESIGHT_MS = 2 * Times.HOUR_MS;

    private static final int GRAIN_W = 10;

    private final ControlSettings settings;
    private final Horizon horizon;
    private final boolean frost;
    private final boolean limited;
    private final long nowMs;

    RemainingTasks(ControlSettings settings, Horizon horizon, boolean frost, boolean limited, long nowMs) {
        this.settings = settings;
        this.horizon = horizon;
        this.frost = frost;
        this.limited = limited;
        this.nowMs = nowMs;
    }

    /** Until when something above the plan decides for the pump. */
    private long heldUntilMs(PumpState state) {
        boolean frozen = (frost && state.pump().frost() && !state.pump().closed())
                || state.decision() == Decision.FREEZE_PROTECTED;
        return Math.max(state.holds().endMs(), frozen ? nowMs + FROST_FORESIGHT_MS : NEVER);
    }

    private boolean isHeldOn(PumpState state) {
        if (state.holds().isLocal() || state.decision() == Decision.FREEZE_PROTECTED) {
            return state.isRunning();
        }
        return state.holds().isOverridden() ? state.holds().mode() == Mode.ON : heldUntilMs(state) != NEVER;
    }

    /** Under limits a pump weighs what it does for the limiter, rounded up so that like pumps stay alike. */
    private int powerW(PumpState state) {
        int ratedW = state.pump().powerW();
        return limited ? ratedW + (int) (state.drawW() - ratedW + GRAIN_W - 1) / GRAIN_W * GRAIN_W : ratedW;
    }

    static boolean isPlanned(PumpState state) {
        return state.isDependable() && !state.holds().isOpenEnded();
    }

    /** What it draws whatever the plan says, if anything. */
    Situation.@Nullable Held held(PumpState state) {
        boolean expected = isPlanned(state);
        long untilMs;
        if (expected) {
            untilMs = isHeldOn(state) ? heldUntilMs(state) : NEVER;
        } else {
            untilMs = state.stopsWhenTold() && !state.decision().isLeftAlone() ? NEVER : state.mayRunUntilMs();
        }
        long cutMs = Math.min(untilMs, horizon.startMsOf(horizon.slots()));
        return cutMs <= horizon.startMsOf(0)
                ? null
                : new Situation.Held(state.pump().group(), powerW(state), 0, horizon.slotFrom(cutMs), expected);
    }

    @Nullable
    Task task(PumpState state, Calendar.Day day, LimitTiming.Cut cut) {
        long heldUntilMs = heldUntilMs(state);
        int firstFreeSlot = heldUntilMs == NEVER ? 0 : Math.max(0, horizon.slotFrom(heldUntilMs));
        int fromSlot = Math.max(firstFreeSlot, horizon.slotFrom(day.openMs()));
        int untilSlot = Math.min(horizon.slots(), horizon.slotAt(day.closeMs()));
        if (fromSlot >= untilSlot || day.maxRunMs() == 0) {
            return null;
        }
        long fromMs = horizon.startMsOf(fromSlot) + state.offsetMs();
        boolean onMeanwhile = heldUntilMs == NEVER ? state.isRunning() : isHeldOn(state);
        // A pump that runs now is still running at the first free slot only if no closed window lies between.
        boolean running = onMeanwhile
                && fromSlot == firstFreeSlot
                && (heldUntilMs != NEVER || day.holds(nowMs) || state.day().touchesNext());
        long doneMs = state.doneMs(day, nowMs);
        if (onMeanwhile) {
            long meanwhileUntilMs = horizon.startMsOf(firstFreeSlot) + state.offsetMs();
            long meanwhileMs = meanwhileUntilMs - Math.max(nowMs, day.startMs());
            // Negative where the first slot has begun: its part that has been run counts as still to come.
            doneMs += day.holds(nowMs) ? meanwhileMs : Math.max(0, meanwhileMs);
        }

        long slotMs = settings.slotMs();
        long toleranceMs = settings.toleranceMs();
        int room = untilSlot - fromSlot;
        long dueMs = day.minRunMs() - doneMs - toleranceMs + 1;
        // A slot more covers what a limit cuts off, but is not worth room that another pool needs.
        int covered = Slots.covering(dueMs + cut.lossMs(), slotMs);
        boolean hasSlack = dueMs > 0 && covered <= room - Slots.covering(cut.limitedMs(), slotMs);
        int due = hasSlack ? covered : Slots.covering(dueMs, slotMs);
        int most = Slots.covering(day.maxRunMs() - doneMs + toleranceMs - slotMs, slotMs);

        Motor rested = Motor.rested(state.pump().limits(), settings.slot());
        boolean bound = running
                ? state.minOnMs() > 0
                : state.minOffMs() > 0 || state.guard().failedStarts() > 0;
        long freeMs = running ? state.shortestRunEndMs() : state.restedMs();
        long lockedMs = !bound ? 0 : freeMs - Math.max(fromMs, nowMs) - toleranceMs / 4;
        int locked = lockedMs <= 0 ? 0 : Math.min(room, Slots.covering(lockedMs, slotMs));
        Motor motor = new Motor(rested.minOnSlots(), rested.minOffSlots(), state.startsLeft(day), running, locked);

        int least;
        if (running) {
            least = Math.min(due, room);
            most = Math.min(room, Math.max(most, Math.max(least, locked)));
        } else {
            boolean canStart = motor.startsLeft() > 0 && room - locked >= motor.minOnSlots();
            least = canStart ? Math.min(due, room - locked) : 0;
            most = Math.min(room, least == 0 ? most : Math.max(most, Math.max(least, motor.minOnSlots())));
        }
        return most == 0
                ? null
                : new Task(
                        state.id(),
                        powerW(state),
                        fromSlot,
                        untilSlot,
                        least,
                        most,
                        motor,
                        state.pump().group(),
                        Math.max(0, due - least));
    }
}
