package poolshift.flex;

import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import poolshift.model.Horizon;

/** Slots as the times that a sentence names. */
public final class Clock {
    private Clock() {}

    /** Such as {@code 11:00}, {@code 24:00} or {@code 06:00 next day}. An hour that comes twice gets its offset. */
    public static String at(Horizon horizon, int boundary) {
        OffsetDateTime time = horizon.localStartOf(boundary);
        String clock = time.toLocalTime().truncatedTo(ChronoUnit.MINUTES).toString();
        boolean ambiguous = horizon.zone()
                        .getRules()
                        .getValidOffsets(time.toLocalDateTime())
                        .size()
                > 1;
        String shown = ambiguous ? clock + " (UTC" + time.getOffset().getId().replace("Z", "") + ")" : clock;
        if (time.toLocalDate().equals(horizon.localStartOf(0).toLocalDate())) {
            return shown;
        }
        return shown.equals("00:00") ? "24:00" : shown + " next day";
    }

    /** Such as {@code from 01:00 to 02:00 and 03:00 to 04:00}. */
    static String spans(Horizon horizon, BitSet slots) {
        List<String> spans = new ArrayList<>();
        for (int from = slots.nextSetBit(0); from >= 0; from = slots.nextSetBit(slots.nextClearBit(from))) {
            spans.add(at(horizon, from) + " to " + at(horizon, slots.nextClearBit(from)));
        }
        if (spans.isEmpty()) {
            return "at no time";
        }
        String last = spans.remove(spans.size() - 1);
        return "from " + (spans.isEmpty() ? last : String.join(", ", spans) + " and " + last);
    }
}
