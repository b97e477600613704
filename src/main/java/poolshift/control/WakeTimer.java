package poolshift.control;

/** The present, which remembers the nearest future time that it was compared with: when an answer may change. */
final class WakeTimer {
    final long nowMs;
    private long ringsMs = Long.MAX_VALUE;

    WakeTimer(long nowMs) {
        this.nowMs = nowMs;
    }

    boolean reached(long timeMs) {
        ringAt(timeMs);
        return timeMs <= nowMs;
    }

    void ringAt(long timeMs) {
        if (timeMs > nowMs) {
            ringsMs = Math.min(ringsMs, timeMs);
        }
    }

    long ringsMs() {
        return ringsMs;
    }
}
