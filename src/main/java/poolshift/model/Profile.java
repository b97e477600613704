package poolshift.model;

import java.util.Arrays;

/** Power in each slot of a horizon. Whole watts, so that rounding never decides a tie. */
public final class Profile {
    private final long[] watts;

    private Profile(long[] watts) {
        this.watts = watts;
    }

    public static Profile ofWatts(long... watts) {
        return new Profile(watts.clone());
    }

    public static Profile ofKw(double... kw) {
        return new Profile(
                Arrays.stream(kw).mapToLong(each -> Math.round(each * 1000)).toArray());
    }

    public int slots() {
        return watts.length;
    }

    public long wattsAt(int slot) {
        return watts[slot];
    }

    /** A copy, free to change. */
    public long[] toWatts() {
        return watts.clone();
    }

    public double[] toKw() {
        return Arrays.stream(watts).mapToDouble(each -> each / 1000.0).toArray();
    }

    public long totalWattSlots() {
        return Arrays.stream(watts).sum();
    }

    /** The sum over all slots of the distance to another profile. */
    public long mismatchWattSlots(Profile other) {
        long sum = 0;
        for (int slot = 0; slot < watts.length; slot++) {
            sum += Math.abs(watts[slot] - other.watts[slot]);
        }
        return sum;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Profile profile && Arrays.equals(watts, profile.watts);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(watts);
    }

    @Override
    public String toString() {
        return Arrays.toString(toKw()) + " kW";
    }
}
