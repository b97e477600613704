package poolshift.flex;

import static poolshift.model.Figures.plain;

import java.util.BitSet;
import java.util.Locale;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Task;
import poolshift.plan.Bottlenecks;
import poolshift.plan.Problem;

/**
 * Why no schedule can follow a profile: some slots, what is offered in them, and the limit that this breaks.
 *
 * @param limitWattSlots the most that the pumps can take in those slots, or the least that they must; for
 *     granularity, the most that whole pumps can take without exceeding any slot's offer; for limits, the most
 *     of the pumps' hours that they leave room for, and the offer is then the energy of those hours
 */
public record Certificate(Kind kind, BitSet slots, long offeredWattSlots, long limitWattSlots) {

    /** What stands in the way. */
    public enum Kind {
        SURPLUS,
        DEFICIT,
        /** Only the size of the pumps. */
        GRANULARITY,
        /** The limits on groups leave pools short, whatever is offered. */
        LIMITS;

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

    static Certificate ofLimits(Problem problem, long shortWattSlots) {
        BitSet slots = new BitSet();
        slots.set(0, problem.slots());
        long needed = problem.tasks().stream().mapToLong(Task::leastWattSlots).sum();
        return new Certificate(Kind.LIMITS, slots, needed, needed - shortWattSlots);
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
        String offer = "F" + when.substring(1) + " you offer " + kwh(horizon, offeredWattSlots) + ", ";
        return switch (kind) {
            case SURPLUS -> offer + "and these pumps can take at most " + limit + " then.";
            case DEFICIT -> offer + "and these pumps must take at least " + limit + " then.";
            case LIMITS ->
                "These pumps need " + kwh(horizon, offeredWattSlots)
                        + ", and the events' limits leave room for at most " + limit + " of it.";
            case GRANULARITY ->
                offer
                        + (limitWattSlots < offeredWattSlots
                                ? "in amounts that no set of whole pumps draws; the nearest below make " + limit + "."
                                : "and a search of every schedule shows that no whole pumps add up to it slot by slot.");
        };
    }
}
