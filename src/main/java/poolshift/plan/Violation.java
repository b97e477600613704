package poolshift.plan;

/**
 * One rule that a row of a schedule breaks.
 *
 * @param task the row
 * @param slot where it breaks; the task's first slot for a rule about the whole row
 * @param found the count of slots or starts that the row has, or the watts that its group draws
 * @param limit the count that the rule asks for
 */
public record Violation(Rule rule, int task, String pumpId, int slot, int found, int limit) {

    /** The rules that a row must keep. */
    public enum Rule {
        OUTSIDE_WINDOW,
        TOO_FEW_SLOTS,
        TOO_MANY_SLOTS,
        LOCK_BROKEN,
        RUN_TOO_SHORT,
        PAUSE_TOO_SHORT,
        TOO_MANY_STARTS,
        /** Told once for a group and slot, of the first row that runs there. */
        OVER_LIMIT
    }

    @Override
    public String toString() {
        String fault =
                switch (rule) {
                    case OUTSIDE_WINDOW -> "runs outside its window in slot " + slot;
                    case TOO_FEW_SLOTS -> "runs %d slots and needs %d".formatted(found, limit);
                    case TOO_MANY_SLOTS -> "runs %d slots and may run %d".formatted(found, limit);
                    case LOCK_BROKEN ->
                        "switches in slot %d, after %d of %d locked slots".formatted(slot, found, limit);
                    case RUN_TOO_SHORT ->
                        "runs %d slots from slot %d, and a run must last %d".formatted(found, slot, limit);
                    case PAUSE_TOO_SHORT ->
                        "rests %d slots from slot %d, and a pause must last %d".formatted(found, slot, limit);
                    case TOO_MANY_STARTS -> "starts %d times and may start %d".formatted(found, limit);
                    case OVER_LIMIT ->
                        "runs in slot %d, where its group draws %d W and may draw %d".formatted(slot, found, limit);
                };
        return "pump " + pumpId + " " + fault;
    }
}
