package poolshift.control.api;

/**
 * One reading of both clocks. On a fast clock both run fast.
 *
 * @param wallMs the calendar's time, which may jump
 * @param monotonicMs time from any origin, which never does
 */
public record Moment(long wallMs, long monotonicMs) {}
