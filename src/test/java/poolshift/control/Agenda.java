package poolshift.control;

import java.util.PriorityQueue;

/** Simulated time: what is to happen when. Things due at the same time happen in the order they were entered. */
public final class Agenda {
    private record Entry(long timeMs, long number, Runnable action) implements Comparable<Entry> {
        @Override
        public int compareTo(Entry other) {
            return timeMs != other.timeMs ? Long.compare(timeMs, other.timeMs) : Long.compare(number, other.number);
        }
    }

    private final PriorityQueue<Entry> entries = new PriorityQueue<>();
    private long nowMs;
    private long entered;

    public Agenda(long startMs) {
        nowMs = startMs;
    }

    public long nowMs() {
        return nowMs;
    }

    public void at(long timeMs, Runnable action) {
        entries.add(new Entry(Math.max(nowMs, timeMs), entered++, action));
    }

    public void after(long delayMs, Runnable action) {
        at(nowMs + delayMs, action);
    }

    public void runUntil(long endMs) {
        while (!entries.isEmpty() && entries.peek().timeMs() <= endMs) {
            Entry next = entries.poll();
            nowMs = next.timeMs();
            next.action().run();
        }
        nowMs = endMs;
    }
}
