package poolshift.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * What a planner is asked: place these tasks so that their load keeps the limits and follows the target.
 *
 * @param inForce the plan to stay close to, with one row a task; its rows need not be valid any more
 */
public record Problem(List<Task> tasks, Profile target, List<Limit> limits, @Nullable Schedule inForce) {

    public Problem(List<Task> tasks, Profile target, @Nullable Schedule inForce) {
        this(tasks, target, List.of(), inForce);
    }

    public Problem(List<Task> tasks, Profile target) {
        this(tasks, target, null);
    }

    public int slots() {
        return target.slots();
    }
}
