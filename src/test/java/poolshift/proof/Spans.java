package poolshift.proof;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A set of times, as stretches in order that neither touch nor overlap. */
record Spans(List<Span> parts) {
    static final Spans NONE = new Spans(List.of());

    /** From one time up to but not including another. */
    record Span(long fromMs, long untilMs) {
        long lengthMs() {
            return untilMs - fromMs;
        }
    }

    static Spans of(long fromMs, long untilMs) {
        return of(List.of(new Span(fromMs, untilMs)), span -> span);
    }

    static <T> Spans of(List<T> things, Function<T, Span> when) {
        List<Span> sorted = new ArrayList<>();
        things.forEach(thing -> sorted.add(when.apply(thing)));
        sorted.removeIf(span -> span.lengthMs() <= 0);
        sorted.sort(Comparator.comparingLong(Span::fromMs));
        List<Span> merged = new ArrayList<>();
        for (Span span : sorted) {
            Span last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
            if (last != null && span.fromMs() <= last.untilMs()) {
                merged.set(merged.size() - 1, new Span(last.fromMs(), Math.max(last.untilMs(), span.untilMs())));
            } else {
                merged.add(span);
            }
        }
        return new Spans(merged);
    }

    Spans or(Spans... others) {
        List<Span> all = new ArrayList<>(parts);
        for (Spans other : others) {
            all.addAll(other.parts);
        }
        return of(all, span -> span);
    }

    Spans except(Spans... others) {
        List<Span> holes = NONE.or(others).parts;
        List<Span> left = new ArrayList<>();
        for (Span span : parts) {
            long fromMs = span.fromMs();
            for (Span hole : holes) {
                if (hole.untilMs() > fromMs && hole.fromMs() < span.untilMs()) {
                    left.add(new Span(fromMs, hole.fromMs()));
                    fromMs = hole.untilMs();
                }
            }
            left.add(new Span(fromMs, span.untilMs()));
        }
        return of(left, span -> span);
    }

    Spans and(Spans other) {
        return except(except(other));
    }

    Spans between(long fromMs, long untilMs) {
        return of(parts, span -> new Span(Math.max(fromMs, span.fromMs()), Math.min(untilMs, span.untilMs())));
    }

    /** Each stretch begins later, to allow for a reaction. */
    Spans after(long graceMs) {
        return of(parts, span -> new Span(span.fromMs() + graceMs, span.untilMs()));
    }

    /** Each stretch ends later. */
    Spans plus(long graceMs) {
        return of(parts, span -> new Span(span.fromMs(), span.untilMs() + graceMs));
    }

    /** Each stretch goes on for as long as the other set does. */
    Spans prolongedThrough(Spans other) {
        return of(parts, span -> new Span(span.fromMs(), other.endOfStretchAt(span.untilMs())));
    }

    /** Its times that pass a test, whose answer changes only where one of these sets begins or ends. */
    Spans where(List<Spans> sets, LongPredicate test) {
        long[] edgesMs = Stream.concat(Stream.of(this), sets.stream())
                .flatMap(set -> set.parts.stream())
                .flatMapToLong(span -> LongStream.of(span.fromMs(), span.untilMs()))
                .sorted()
                .distinct()
                .toArray();
        List<Span> passed = new ArrayList<>();
        for (int i = 0; i + 1 < edgesMs.length; i++) {
            if (holds(edgesMs[i]) && test.test(edgesMs[i])) {
                passed.add(new Span(edgesMs[i], edgesMs[i + 1]));
            }
        }
        return of(passed, span -> span);
    }

    long endOfStretchAt(long timeMs) {
        for (Span span : parts) {
            if (span.fromMs() <= timeMs && timeMs < span.untilMs()) {
                return span.untilMs();
            }
        }
        return timeMs;
    }

    boolean holds(long timeMs) {
        return endOfStretchAt(timeMs) > timeMs;
    }

    /** Whether it holds any time from one to another, both included. */
    boolean meets(long fromMs, long toMs) {
        return parts.stream().anyMatch(span -> span.fromMs() <= toMs && fromMs < span.untilMs());
    }

    long lengthMs() {
        return parts.stream().mapToLong(Span::lengthMs).sum();
    }

    /** When so much of it has passed, or {@link Long#MAX_VALUE}. */
    long whenItAddsUpTo(long totalMs) {
        long leftMs = totalMs;
        for (Span span : parts) {
            if (leftMs <= span.lengthMs()) {
                return span.fromMs() + Math.max(0, leftMs);
            }
            leftMs -= span.lengthMs();
        }
        return Long.MAX_VALUE;
    }
}
