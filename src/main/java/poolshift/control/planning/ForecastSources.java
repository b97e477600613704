package poolshift.control.planning;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.SavedState.OfSource;
import poolshift.control.time.Times;
import poolshift.model.Forecast;
import poolshift.model.SourceName;

/** Each source's forecast, and their sum. A verb that returns a boolean says whether the sum changed. */
public final class ForecastSources {
    static final long KEPT_MS = 8 * Times.DAY_MS;

    /** Of all sources together, so that many of them need no more memory than one. */
    private static final int MAX_PERIODS = 100_000;

    private Map<String, String> feedNames = Map.of();
    private Map<String, OfSource> sources;
    private Forecast sum;

    ForecastSources(Map<String, OfSource> stored) {
        sources = Collections.unmodifiableMap(new TreeMap<>(stored));
        sum = sumWithout(null);
    }

    public Map<String, OfSource> saved() {
        return sources;
    }

    Forecast sum() {
        return sum;
    }

    Forecast sumWithout(@Nullable String source) {
        return Forecast.sum(sources.entrySet().stream()
                .filter(each -> !each.getKey().equals(source))
                .map(each -> each.getValue().forecast())
                .toList());
    }

    /** Whether it has a forecast, or is a file or URL that should give one. */
    public boolean knows(String source) {
        return sources.containsKey(source) || feedNames.containsKey(source);
    }

    public boolean hasRoomFor(String source) {
        return knows(source)
                || !SourceName.isNamedBySender(source)
                || sources.keySet().stream().filter(SourceName::isNamedBySender).count() < SourceName.MAX_SOURCES;
    }

    /** What messages call it. */
    public String nameOf(String source) {
        return feedNames.getOrDefault(
                source,
                SourceName.isNamedBySender(source)
                        ? "forecast/" + source
                        : source.equals(SourceName.PLAIN) ? "the plain forecast" : "an earlier --forecast");
    }

    public List<String> namesWithout(String source) {
        return sources.keySet().stream()
                .filter(other -> !other.equals(source))
                .map(this::nameOf)
                .toList();
    }

    boolean feedFrom(Map<String, String> namesBySource) {
        feedNames = namesBySource;
        return replace(withoutOrphans(new TreeMap<>(sources)));
    }

    boolean accept(String source, Forecast newer, long nowMs) {
        Map<String, OfSource> next = new TreeMap<>(sources);
        OfSource old = next.getOrDefault(source, new OfSource(Forecast.EMPTY, false));
        next.put(source, new OfSource(old.forecast().overlaidWith(newer), feedNames.containsKey(source)));
        // The newer forecast has a say in what is old, so that a wrong clock drops nothing that matters.
        long keptFromMs = Math.min(nowMs, newer.start().toEpochMilli()) - KEPT_MS;
        withoutOrphans(next).values().removeIf(each -> each.forecast().end().toEpochMilli() <= keptFromMs);
        int mostPeriods = MAX_PERIODS / next.size();
        next.replaceAll((name, each) -> new OfSource(
                nearest(each.forecast().between(keptFromMs, Long.MAX_VALUE), mostPeriods, nowMs), each.fed()));
        return replace(next);
    }

    boolean end(String source) {
        Map<String, OfSource> next = new TreeMap<>(sources);
        next.remove(source);
        return replace(next);
    }

    /**
     * What came from a file or URL that is no longer given may be the same roof as another source. So it stays only
     * while there is nothing else to follow.
     */
    private Map<String, OfSource> withoutOrphans(Map<String, OfSource> all) {
        Set<Map.Entry<String, OfSource>> entries = all.entrySet();
        if (!entries.stream().allMatch(this::isOrphan)) {
            entries.removeIf(this::isOrphan);
        }
        return all;
    }

    private boolean isOrphan(Map.Entry<String, OfSource> source) {
        return source.getValue().fed() && !feedNames.containsKey(source.getKey());
    }

    /** The old past goes first, and then the far future. The recent past gets at most half of the room. */
    private static Forecast nearest(Forecast whole, int mostPeriods, long nowMs) {
        List<Forecast.Period> periods = whole.periods();
        int spare = Math.max(whole.firstEndingAfter(nowMs - KEPT_MS), whole.firstEndingAfter(nowMs) - mostPeriods / 2);
        int from = Math.min(spare, Math.max(0, periods.size() - mostPeriods));
        return new Forecast(periods.subList(from, Math.min(periods.size(), from + mostPeriods)));
    }

    private boolean replace(Map<String, OfSource> next) {
        if (next.equals(sources)) {
            return false;
        }
        Forecast before = sum;
        sources = Collections.unmodifiableMap(next);
        sum = sumWithout(null);
        return !sum.equals(before);
    }
}
