package poolshift.forecast;

/** What a row's time says about its value. */
public enum Stamp {
    /** The value is the mean of the period that begins then. */
    START,
    /** The value is the mean of the period that ends then. */
    END,
    /** The value holds at that instant, and changes evenly until the next. */
    INSTANT
}
