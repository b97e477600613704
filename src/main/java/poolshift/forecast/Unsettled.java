package poolshift.forecast;

import poolshift.table.BadValue;

/** A value that can be read in two ways. The rest of its column is the same, so it is told once. */
final class Unsettled extends BadValue {
    private static final long serialVersionUID = 1L;

    Unsettled(String reason) {
        super(reason);
    }
}
