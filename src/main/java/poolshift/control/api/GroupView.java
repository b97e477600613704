package poolshift.control.api;

import org.jspecify.annotations.Nullable;
import poolshift.model.Group;

/**
 * One group as an operator sees it, with all the pumps below it.
 *
 * @param limitKw the lowest limit in force on this very group, if there is one
 */
public record GroupView(
        Group group, double loadKw, double plannedKw, @Nullable Double limitKw, int pumps, int pumpsOn) {}
