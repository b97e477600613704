package poolshift.table;

/** One value that cannot be read. Whoever catches it knows the file and the line. */
public class BadValue extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The reason completes a sentence that begins with the value, such as {@code is not a number} */
    public BadValue(String reason) {
        super(reason, null, false, false);
    }

    /** Such as {@code hours 'x' is not a number}. */
    public String about(String column, String value) {
        return column + " " + Faults.quote(value) + " " + getMessage();
    }
}
