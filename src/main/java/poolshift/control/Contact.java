package poolshift.control;

import static poolshift.control.Memory.NEVER;

/** The conversation with one pump: its {@code seq}, the command that awaits an answer, and whether it is there. */
final class Contact {
    private static final long SEQ_BLOCK = 1000;
    private static final long FIRST_RETRY_REAL_MS = 2000;
    private static final int RETRIES = 5;
    /** The command and its first two retries have had their time. */
    private static final long GIVE_UP_REAL_MS = 14_000;

    long seq;
    /** Stored ahead in blocks, so that a command seldom costs a write. */
    long seqCeiling;

    long highestReportedSeq;

    /** When the next command is due, whatever else happens. */
    long renewMs;

    long firstSentMs = NEVER;
    long lastSentMs = NEVER;
    long heardMs = NEVER;
    private long unansweredSinceMs = NEVER;
    private long retryMs = NEVER;
    private int retriesDone;

    /** Whether its last will is the last that was heard of it. */
    boolean offline;
    /** Whether it announces itself, so that a long absence cannot pass unseen. */
    boolean announces;

    boolean silent;
    boolean disobeys;

    boolean isAway() {
        return offline || silent || disobeys;
    }

    boolean awaitsAnswer() {
        return unansweredSinceMs != NEVER;
    }

    /** Takes the next number, and says whether the ceiling must be stored first. */
    boolean advanceSeq() {
        seq = Math.min(Command.MAX_SEQ, seq + 1);
        if (seq <= seqCeiling) {
            return false;
        }
        seqCeiling = Math.min(Command.MAX_SEQ, seq + SEQ_BLOCK);
        return true;
    }

    void sent(long nowMs, ControlSettings settings) {
        firstSentMs = nowMs;
        lastSentMs = nowMs;
        retriesDone = 0;
        // One try an interval is enough to find a pump that is away.
        retryMs = isAway() ? NEVER : nowMs + settings.real(FIRST_RETRY_REAL_MS);
        if (!awaitsAnswer()) {
            unansweredSinceMs = nowMs;
        }
    }

    boolean retryIsDue(Alarm now) {
        return retryMs != NEVER && now.reached(retryMs);
    }

    void retried(long nowMs, ControlSettings settings) {
        lastSentMs = nowMs;
        retriesDone++;
        retryMs = retriesDone < RETRIES ? nowMs + settings.real(FIRST_RETRY_REAL_MS << retriesDone) : NEVER;
    }

    void stopWaiting() {
        unansweredSinceMs = NEVER;
        retryMs = NEVER;
    }

    /** Notes a sign of life, and says whether it ends an absence. */
    boolean heard(long nowMs) {
        boolean returned = offline || silent;
        heardMs = nowMs;
        offline = false;
        silent = false;
        if (returned) {
            stopWaiting();
        }
        return returned;
    }

    /** Gives up on a pump that has not confirmed for too long: one that talks does not obey, any other is silent. */
    void checkPatience(Alarm now, ControlSettings settings) {
        long patienceMs = settings.real(GIVE_UP_REAL_MS);
        if (awaitsAnswer() && now.reached(unansweredSinceMs + patienceMs)) {
            boolean talks = heardMs >= unansweredSinceMs;
            disobeys = talks;
            silent = !talks && !offline;
        }
    }

    void shift(long jumpMs) {
        renewMs += jumpMs;
        firstSentMs = Times.shifted(firstSentMs, jumpMs);
        lastSentMs = Times.shifted(lastSentMs, jumpMs);
        heardMs = Times.shifted(heardMs, jumpMs);
        unansweredSinceMs = Times.shifted(unansweredSinceMs, jumpMs);
        retryMs = Times.shifted(retryMs, jumpMs);
    }
}
