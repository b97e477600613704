package poolshift.replay;

import java.util.Locale;

/** The ways to run a fleet, from knowing nothing to knowing all. */
public enum Strategy {
    /** One run for each pump, centred on 12:30 as far as its window allows. */
    TIMERS,
    /** One plan a day, from the forecast, never changed. */
    DAY_AHEAD,
    /** The controller, which hears each interval's generation once it is over. */
    LIVE,
    /** The best plan for the measured day. */
    HINDSIGHT;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
