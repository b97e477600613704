package poolshift.proof;

/** All that the checker lets pass, each with why no gateway could have done better. */
public enum Excuse {
    OUT_OF_TOUCH(
            "A pump that cannot be reached, or will not obey, keeps to its last lease and misses what is ordered."),
    NO_TIMER("A relay with no timer or a coarse one, or that restores its state at a boot, ran on while out of touch."),
    SHORT_OUT_OF_TOUCH("The pump was held, out of touch or faulty until its hours no longer fitted."),
    SHORT_UNREPORTED_STOP("The pump stood still, and no report or meter said so."),
    SHORT_OF_STARTS("Faults used up its starts, counting ONs that may have arrived. The motor outranks the hours."),
    SHORT_BY_BACK_OFF("Its starts kept failing, and the rest that they earned outlasted the fault."),
    RAN_UNVOUCHED("Time that no stored report vouches for was run again."),
    PAUSE_UNKNOWN("A command crossed a stop that had not been reported, so a pause was short."),
    RUN_UNKNOWN("A command crossed a start that had not been reported, so a run was short."),
    START_UNKNOWN("A renewal restarted a pump whose stop had not been reported, or the clock was wrong.");

    public final String reason;

    Excuse(String reason) {
        this.reason = reason;
    }
}
