package poolshift.store;

import java.util.List;

/**
 * Part of a long list.
 *
 * @param total the length of the whole list
 */
public record Page<T>(int total, List<T> items) {}
