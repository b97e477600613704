package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import org.jspecify.annotations.Nullable;
import poolshift.control.api.Command;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Input;
import poolshift.control.time.Times;
import poolshift.control.time.WakeTimer;

/** The conversation with one pump: its {@code seq}, the command that awaits an answer, and whether it is there. */
public final class DeviceSession {
    private static final long SEQ_BLOCK = 1000;
    /** The highest {@code seq} that a pump can make ours jump to. It leaves room to count on for ever. */
    private static final long MAX_FOLLOWED_SEQ = Command.MAX_SEQ / 2;

    private static final long FIRST_RETRY_REAL_MS = 2000;
    private static final int RETRIES = 5;
    /** The command and its first two retries have had their time. */
    private static final long PATIENCE_REAL_MS = 14_000;

    long seq;
    /** Stored ahead in blocks, so that a command seldom costs a write. */
    long seqCeiling;

    long highestReportedSeq;

    /** When the pump last told of a change that no command made, and its highest {@code seq} until then. */
    long ownChangeMs = NEVER;

    long ownChangeSeq;

    /** When the next command is due, whatever else happens. */
    long renewMs;

    long heardMs = NEVER;

    /** When the command that awaits an answer was first sent. */
    long askedMs = NEVER;

    /** When a command last left, new or repeated, and what it said. */
    private long sentMs = NEVER;

    private boolean sentOn;
    private long patientSinceMs = NEVER;
    private long retryMs = NEVER;
    private int retriesDone;

    /** Whether its last will is the last that was heard of it. */
    boolean offline;
    /** Whether that will came after the broker was last lost, as a retained one does while the link is set up. */
    private boolean willIsRecent;
    /** Whether it announces itself, so that a long absence cannot pass unseen. */
    boolean announces;

    /** Whether it has connected after an absence, and has yet to send a status. */
    private boolean announcedAfterAbsence;

    boolean silent;
    boolean disobeys;
    private @Nullable Long refusedSeq;
    private @Nullable String garbled;

    public boolean isOutOfReach() {
        return offline || silent;
    }

    /** Whether its next status is the first after an absence, or the first of all. */
    boolean hasBeenAway() {
        return isOutOfReach() || heardMs == NEVER || announcedAfterAbsence;
    }

    /** Whether it is back, and about to say how its relay stands. */
    boolean isGreeting() {
        return announcedAfterAbsence;
    }

    public boolean isOffline() {
        return offline;
    }

    public boolean wasEverHeard() {
        return heardMs != NEVER;
    }

    public boolean disobeys() {
        return disobeys;
    }

    boolean awaitsAnswer() {
        return askedMs != NEVER;
    }

    void restore(long savedSeqCeiling) {
        // An earlier release followed a pump right to the top, where no command is newer than the last.
        seq = savedSeqCeiling > MAX_FOLLOWED_SEQ / 2 * 3 ? 0 : savedSeqCeiling;
        seqCeiling = seq;
    }

    /** A reported {@code seq}, or null for one that would leave no room to count on. */
    @Nullable
    Long believe(@Nullable Long reportedSeq) {
        refusedSeq = reportedSeq != null && reportedSeq > Math.max(seq, MAX_FOLLOWED_SEQ) ? reportedSeq : null;
        return refusedSeq == null ? reportedSeq : null;
    }

    /** That of its last status, if it was not believed. */
    public @Nullable Long refusedSeq() {
        return refusedSeq;
    }

    /** What was wrong with a message, unless a sound status has come since. */
    public @Nullable String garbled() {
        return garbled;
    }

    public void garbled(String why) {
        garbled = why;
    }

    void renewAt(long timeMs) {
        renewMs = timeMs;
    }

    void renewBy(long timeMs) {
        renewMs = Math.min(renewMs, timeMs);
    }

    void advanceSeq() {
        seq = Math.min(Command.MAX_SEQ, seq + 1);
        if (seq > seqCeiling) {
            seqCeiling = Math.min(Command.MAX_SEQ, seq + SEQ_BLOCK);
        }
    }

    void sent(long nowMs, ControlSettings settings) {
        assert seq <= seqCeiling : "after a restart this seq would be used again";
        askedMs = nowMs;
        retriesDone = 0;
        // One try an interval is enough to find a pump that is away.
        retryMs = isOutOfReach() || disobeys ? NEVER : nowMs + settings.real(FIRST_RETRY_REAL_MS);
        if (patientSinceMs == NEVER) {
            patientSinceMs = nowMs;
        }
    }

    void left(boolean on, long nowMs) {
        sentOn = on;
        sentMs = nowMs;
    }

    /** Whether a command to be so may still be on its way, or its answer. */
    boolean isInFlight(boolean on, long nowMs, ControlSettings settings) {
        return on == sentOn && nowMs < sentMs + settings.flightMs();
    }

    boolean retryIsDue(WakeTimer now) {
        return retryMs != NEVER && now.reached(retryMs);
    }

    void retried(long nowMs, ControlSettings settings) {
        retriesDone++;
        retryMs = retriesDone < RETRIES ? nowMs + settings.real(FIRST_RETRY_REAL_MS << retriesDone) : NEVER;
    }

    void stopWaiting() {
        askedMs = NEVER;
        patientSinceMs = NEVER;
        retryMs = NEVER;
    }

    void obeyed() {
        disobeys = false;
    }

    /** For a device that says nothing when a command changes nothing. */
    void assumePresent() {
        silent = false;
    }

    void heard(RelayStatus status) {
        isThere(status.nowMs(), false);
        garbled = null;
        long reportedSeq = status.seq() == null ? 0 : status.seq();
        if (reportedSeq > seq) {
            // It has dropped our commands as old, and gets a new one at once.
            seq = reportedSeq;
            renewBy(status.nowMs());
        }
        if (status.isOwnDoing()) {
            ownChangeMs = status.nowMs();
            ownChangeSeq = Math.max(reportedSeq, highestReportedSeq);
        }
        if (status.seq() != null || status.cause() == Input.Cause.BOOT) {
            highestReportedSeq = reportedSeq;
        }
    }

    void connected(long nowMs) {
        isThere(nowMs, hasBeenAway());
    }

    private void isThere(long nowMs, boolean statusIsToCome) {
        heardMs = nowMs;
        announcedAfterAbsence = statusIsToCome;
        offline = false;
        silent = false;
    }

    void announced() {
        announces = true;
    }

    void leftItsWill() {
        offline = true;
        willIsRecent = true;
        silent = false;
    }

    void brokerLost() {
        willIsRecent = false;
    }

    /** A will may have been lost with the broker. If it still holds, it comes again. */
    void brokerBack() {
        offline &= willIsRecent;
        silent = false;
    }

    /** Gives up on a command that has waited too long. A pump that talks but does not switch disobeys. */
    void checkPatience(WakeTimer now, boolean switching, ControlSettings settings) {
        if (patientSinceMs != NEVER && now.reached(patientSinceMs + settings.real(PATIENCE_REAL_MS))) {
            boolean talks = heardMs >= patientSinceMs;
            disobeys = talks && switching;
            silent = !talks && !offline;
            patientSinceMs = NEVER;
        }
        assert !(offline && silent) : "a pump that left its will is not also silent";
    }

    void ringForTimeOuts(WakeTimer now, ControlSettings settings) {
        now.ringAt(renewMs);
        now.ringAt(retryMs);
        now.ringAt(patientSinceMs + settings.real(PATIENCE_REAL_MS));
    }

    void shift(long jumpMs) {
        renewMs += jumpMs;
        ownChangeMs = Times.shifted(ownChangeMs, jumpMs);
        heardMs = Times.shifted(heardMs, jumpMs);
        askedMs = Times.shifted(askedMs, jumpMs);
        sentMs = Times.shifted(sentMs, jumpMs);
        patientSinceMs = Times.shifted(patientSinceMs, jumpMs);
        retryMs = Times.shifted(retryMs, jumpMs);
    }
}
