package poolshift.table;

import java.util.ArrayList;
import java.util.List;
import poolshift.model.BadInput;

/** Gathers what is wrong with one input, so that its user can mend it all at once. */
public final class Faults {
    /** Reading stops at this many, so that a wholly wrong file is refused quickly. */
    public static final int MOST = 100;

    private static final int QUOTED_CHARS = 70;

    private final String source;
    private final List<String> found = new ArrayList<>();

    public Faults(String source) {
        this.source = source;
    }

    /** Notes a fault, on line 0 if it has no line. Throws once there are too many. */
    public void add(long line, String cause) {
        if (found.size() == MOST) {
            found.add(source + ": there are more faults; these are the first " + MOST);
            throw new BadInput(found);
        }
        found.add(located(line, cause));
    }

    /** For a fault that nothing can be read past: the exception holds it and all before it. */
    public BadInput fatal(long line, String cause) {
        found.add(located(line, cause));
        return new BadInput(found);
    }

    public int count() { return found.size(); }

 public void throwIfAny() {
        if (!found.isEmpty()) {
            throw new BadInput(found);
        }
    }

    private String located(long line, String cause) {
        return source + (line > 0 ? ":" + line : "") + ": " + cause;
    }

    /** A user's text, short and harmless enough for a message. */
    public static String quote(String text) {
        return "'" + printable(text, QUOTED_CHARS) + "'";
    }

    /** Cuts text short, and blanks what would steer a terminal or break a log's line. */
    public static String printable(String text, int mostChars) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().limit(mostChars).forEach(c -> shown.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
        return shown.length() < text.length() ? shown + "..." : shown.toString();
    }
}
