package poolshift.model;

import java.util.List;

/** Input that a user must mend. Each fault is one line for them, such as {@code fleet.csv:3: hours is missing}. */
public final class BadInput extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient List<String> faults;

    public BadInput(String fault) {
        this(List.of(fault));
    }

    public BadInput(List<String> faults) {
        super(String.join("\n", faults), null, false, false);
        this.faults = List.copyOf(faults);
    }

    public List<String> faults() {
        return faults;
    }
}
