package poolshift.control.api;

import org.jspecify.annotations.Nullable;

/** What an event would do. Like a {@link PlanRequest}, it shares nothing with the controller and takes time to solve. */
public interface Preview {

    /**
     * The difference between the plans with and without the event.
     *
     * @param pumpsShort the pools that would go short, or shorter
     * @param leastLimitKw the lowest limit for that time and group that makes no further pool go short; null for a target
     */
    record Result(double shedKwh, int pumpsShort, double shortKwh, @Nullable Double leastLimitKw) {}

    /** Plans a dozen times or so. */
    Result solve();
}
