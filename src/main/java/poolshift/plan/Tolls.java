package poolshift.plan;

import static poolshift.plan.LimitTree.TOP;

import java.util.Arrays;

/**
 * What a pump pays for a limit's room while a search may still exceed it: the method of multipliers. A toll gathers
 * its slot's excess, so pumps that can go elsewhere leave the room to those that cannot. It also grows with the excess
 * of the moment, ever more steeply, until in the end it is as good as a wall.
 */
final class Tolls {
    /** Keeps sums of penalties from overflowing. */
    private static final double MAX_TOLL = 0x1p46;

    /** For the whole fleet, that of the squared residual. */
    private static final double FIRST_SLOPE = 2;

    private static final double GATHERED_SHARE = 0.75;

    private final LimitTree tree;
    private final double[][] tolls;

    /** A part's toll for each watt of excess. A small part's is steeper, so that all yield alike. */
    private final double[] slopes;

    Tolls(LimitTree tree, int slots) {
        this.tree = tree;
        tolls = new double[tree.parts()][slots];
        slopes = new double[tree.parts()];
        Arrays.setAll(slopes, part -> FIRST_SLOPE * tree.powerW(TOP) / tree.powerW(part));
    }

    /** The toll for each watt of a pump that the room does not count yet. */
    long of(Room room, int part, int slot, long powerW) {
        double toll = 0;
        for (int above = part; above != TOP; above = tree.parent(above)) {
            double rise = slopes[above] * powerW;
            double before = tolls[above][slot] - slopes[above] * room.ownW(above)[slot];
            double after = before + rise;
            if (after > 0) {
                toll += before >= 0 ? before + rise / 2 : after * after / (2 * rise);
            }
        }
        return (long) Math.min(MAX_TOLL, toll);
    }

    void gather(Room room) {
        for (int part = TOP + 1; part < tolls.length; part++) {
            long[] leftW = room.ownW(part);
            for (int slot = 0; slot < leftW.length; slot++) {
                tolls[part][slot] = Math.max(0, tolls[part][slot] - GATHERED_SHARE * slopes[part] * leftW[slot]);
            }
        }
    }

    void steepen(double factor) {
        Arrays.setAll(slopes, part -> slopes[part] * factor);
    }
}
