package poolshift.forecast;

/**
 * The time that a row stands for, in epoch milliseconds.
 *
 * @param untilMs {@link #OPEN} if the row has one stamp, and its neighbours decide the rest
 * @param yields whether the end gives way to a row that starts before it, as where the clocks go back
 */
record Span(long fromMs, long untilMs, boolean yields) {
    static final long OPEN = Long.MIN_VALUE;

    static Span open(long stampMs) {
        return new Span(stampMs, OPEN, true);
    }
}
