package poolshift.control;

import static poolshift.control.SavedState.NEVER;

/** What takes one pump out of the plan's hands: an operator, a person at the switch, or a dry run. */
final class Holds {
    Mode mode = Mode.AUTO;
    long modeUntilMs = NEVER;
    long localUntilMs = NEVER;
    long dryRunMs = NEVER;
    double dryRunW;

    /** Whether an ON has been ordered and not yet sent. */
    boolean startOrdered;

    boolean isLocal() {
        return localUntilMs != NEVER;
    }

    boolean isDry() {
        return dryRunMs != NEVER;
    }

    boolean isOverridden() {
        return modeUntilMs != NEVER;
    }

    /** Whether only an operator can let the pump run again. */
    boolean isOpenEnded() {
        return mode == Mode.SERVICE || isDry();
    }

    /** When the holds that end by themselves have ended. */
    long endMs() {
        return Math.max(modeUntilMs, localUntilMs);
    }

    void order(Mode ordered, long untilMs) {
        mode = ordered;
        startOrdered = ordered == Mode.ON;
        modeUntilMs = ordered == Mode.ON || ordered == Mode.OFF ? untilMs : NEVER;
        if (ordered == Mode.AUTO) {
            dryRunMs = NEVER;
            localUntilMs = NEVER;
        }
    }

    /** Ends those whose time is up, and says whether any was. */
    boolean expire(WakeTimer now) {
        boolean ended = false;
        if (isOverridden() && now.reached(modeUntilMs)) {
            mode = Mode.AUTO;
            modeUntilMs = NEVER;
            ended = true;
        }
        if (isLocal() && now.reached(localUntilMs)) {
            localUntilMs = NEVER;
            ended = true;
        }
        return ended;
    }

    void shift(long jumpMs) {
        modeUntilMs = Times.shifted(modeUntilMs, jumpMs);
        localUntilMs = Times.shifted(localUntilMs, jumpMs);
        dryRunMs = Times.shifted(dryRunMs, jumpMs);
    }
}
