package poolshift.proof;

/** All that the checker lets pass, each with why no gateway could have done better. */
public enum Excuse {
    OUT_OF_TOUCH(
            "A pump that cannot be reached, or will not obey, keeps to its last lease and misses what is ordered."),
    NO_TIMER("A relay with no timer or a coarse one, or that restores its state at a boot, ran on while out of touch."),
    LONGER_LEASE("A Zigbee plug that was out of touch ran to the end of an earlier, longer lease."),
    DEVICE_IN_CHARGE("A pump in service was kept running by its own pool controller."),
    NOT_IN_FLEET("A pump ran while it was not in the fleet file."),
    OVER_LIMIT_OUT_OF_TOUCH("A group lay above its limit through a pump that was out of touch."),
    OVER_LIMIT_UNMEASURED(
            "A group lay above its limit through a pump that drew more than its row and its meter had said."),
    TAKEN_FOR_A_PERSON(
            "A change that named no cause, such as a timer that was left in a relay, was taken for a person."),
    DRY_UNWATCHED("A pump ran dry before its normal power had been seen, or with no meter."),
    DRY_OVERDRAWN("A pump ran dry whose readings lay too far above its rating to be taken for normal."),
    STOOD_BY_BACK_OFF("A pump that was held on rested after failed starts."),
    SHORT_OUT_OF_TOUCH("The pump was held, out of touch or faulty until its hours no longer fitted."),
    SHORT_UNREPORTED_STOP("The pump stood still, and no report or meter said so."),
    SHORT_OF_STARTS("Faults used up its starts, counting ONs that may have arrived. The motor outranks the hours."),
    SHORT_BY_BACK_OFF("Its starts kept failing, and the rest that they earned outlasted the fault."),
    RAN_UNVOUCHED("Time that no stored report vouches for was run again."),
    PAUSE_UNKNOWN("A command crossed a stop that had not been reported, so a pause was short."),
    RUN_UNKNOWN("A command crossed a start that had not been reported, so a run was short."),
    START_UNKNOWN("A start was not counted, since the stop before it had not been reported."),
    START_UNHEARD("A start was not counted, since a power cut ended the run before any report of it."),
    START_MISDATED("A start was not counted, since the clock was wrong.");

    public final String reason;

    Excuse(String reason) {
        this.reason = reason;
    }
}
