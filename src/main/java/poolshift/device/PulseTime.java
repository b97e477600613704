package poolshift.device;

import poolshift.control.api.Command;

/** The timer of a Tasmota before 13.4. It lives in flash, so it is written as seldom as the leases allow. */
final class PulseTime {
    private static final long LONGEST_S = 64_800;
    /** Shorter times are given in tenths of a second, and longer ones in seconds plus 100. */
    private static final long SHORTEST_IN_SECONDS = 12;

    /** 0 until written. */
    private long lengthS;

    private boolean acknowledged;

    /** Fits it to a lease, and says whether it must be written. Within a run it only ever grows. */
    boolean refit(Command command, boolean running) {
        long leaseS = Math.min(command.leaseS(), LONGEST_S);
        // The spare sixteenth absorbs leases that differ by seconds.
        long fitS = Math.min(leaseS + leaseS / 16, LONGEST_S);
        boolean misfit = lengthS < leaseS || (!running && lengthS > fitS + leaseS / 16);
        if (misfit) {
            lengthS = fitS;
            acknowledged = false;
        }
        return misfit || (command.retry() && !acknowledged);
    }

    void acknowledged() {
        acknowledged = true;
    }

    long lengthS() {
        return lengthS;
    }

    String setting() {
        return Long.toString(lengthS < SHORTEST_IN_SECONDS ? lengthS * 10 : lengthS + 100);
    }
}
