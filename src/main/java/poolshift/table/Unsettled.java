package poolshift.table;

/** A value that can be read in two ways. The rest of its column is the same, so it is told once. */
public final class Unsettled extends BadValue {
    private static final long serialVersionUID = 1L;

    public Unsettled(String reason) {
        super(reason);
    }
}
