package poolshift.plan;

import poolshift.model.Schedule;

/** The ways to plan. Each gives the same schedule for the same problem, on any machine. */
public enum Policy {
    /** EDP, improved until it is optimal or close to it, within every motor's limits. */
    EDP_PLUS("edp+"),
    /** The paper's Earliest Deadline Priority. */
    EDP("edp"),
    /** Earliest Deadline First, which may leave pumps unfinished. */
    EDF("edf"),
    /** Least Laxity First, which may leave pumps unfinished. */
    LLF("llf");

    private final String label;

    Policy(String label) {
        this.label = label;
    }

    /** One row a task, within the problem's limits. Only {@code edp+} looks at motors and the plan in force. */
    public Schedule plan(Problem problem) {
        return switch (this) {
            case EDP_PLUS -> EdpPlus.plan(problem);
            case EDP -> Edp.plan(problem, new LimitTree(problem));
            case EDF -> CausalPolicies.earliestDeadlineFirst(problem);
            case LLF -> CausalPolicies.leastLaxityFirst(problem);
        };
    }

    /** Its name on the command line and in JSON. */
    public String label() {
        return label;
    }

    public boolean keepsMotorLimits() {
        return this == EDP_PLUS;
    }
}
