package poolshift.flex;

import static poolshift.model.Figures.plain;

import java.util.BitSet;
import java.util.Locale;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.plan.Bottlenecks;

/**
 * Why no schedule can follow a profile: some slots, what is offered in them, and the limit that this breaks.
 *
 * @param limitWattSlots the most that the pumps can take in those slots, or the least that they must; for
 *     granularity, the most that whole pumps can take without exceeding any slot's offer
 */
public record Certificate(Kind kind, BitSet slots, long offeredWattSlots, long limitWattSlots) {

    /** What stands in the way. */
    public enum Kind {
        SURPLUS,
        DEFICIT,
        /** Only the size of the pumps. */
        GRANULARITY;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The worse of two bottlenecks, of which at least one must be real. */
    static Certificate of(Bottlenecks worst, Profile supply) {
        if (worst.surplusWattSlots() >= worst.deficitWattSlots()) {
            long offered = offered(worst.surplusSlots(), supply);
            return new Certificate(Kind.SURPLUS, worst.surplusSlots(), offered, offered - worst.surplusWattSlots());
        }
        long offered = offered(worst.deficitSlots(), supply);
        return new Certificate(Kind.DEFICIT, worst.deficitSlots(), offered, offered + worst.deficitWattSlots());
    }

    static long offered(BitSet slots, Profile supply) {
        return slots.stream().mapToLong(supply::wattsAt).sum();
    }

    static String kwh(Horizon horizon, long wattSlots) {
        return plain(horizon.kwh((double) wattSlots), 4) + " kWh";
    }

    public String sentence(Horizon horizon) {
        String when = Clock.spans(horizon, slots);
        String limit = kwh(horizon, limitWattSlots);
        String obstacle =
                switch (kind) {
                    case SURPLUS -> "and these pumps can take at most " + limit + " then.";
                    case DEFICIT -> "and these pumps must take at least " + limit + " then.";
                    case GRANULARITY ->
                        limitWattSlots < offeredWattSlots
                                ? "in amounts that no set of whole pumps draws; the nearest below make " + limit + "."
                                : "and a search of every schedule shows that no whole pumps add up to it slot by slot.";
                };
        return "F" + when.substring(1) + " you offer " + kwh(horizon, offeredWattSlots) + ", " + obstacle;
    }
}
