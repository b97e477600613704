package poolshift.gateway;

import java.util.concurrent.TimeUnit;
import poolshift.control.api.Step;

/** After a change the loop pauses, so that a burst of inputs shares the next step and its transaction. */
public final class Gathering {
    private static final long NS_PER_PUMP = TimeUnit.MICROSECONDS.toNanos(5);

    private Gathering() {}

    public static long pauseNs(Step step, int pumps) {
        return step.changes().isEmpty() ? 0 : NS_PER_PUMP * pumps;
    }
}
