package poolshift.control.time;

/** The present, which remembers the nearest future time that it was compared with: when an answer may change. */
public final class WakeTimer {
    public final long nowMs;
    private long ringsMs = Long.MAX_VALUE;

    public WakeTimer(long nowMs) {
        this.nowMs = nowMs;
    }

    public boolean reached(long timeMs) {
        ringAt(timeMs);
        return timeMs <= nowMs;
    }

    public void ringAt(long timeMs) {
        if (timeMs > nowMs) {
            ringsMs = Math.min(ringsMs, timeMs);
        }
    }

    public long ringsMs() {
        return ringsMs;
    }
}
