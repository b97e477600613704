package poolshift.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import poolshift.model.BadInput;

/** Gathers what is wrong with one input, so that its user can mend it all at once. */
public final class Faults {
    /** Reading stops at this many, so that a wholly wrong file is refused quickly. */
    public static final int MAX_FAULTS = 100;

    private static final int QUOTED_CHARS = 70;

    private final String source;
    private final List<Fault> found = new ArrayList<>();

    private record Fault(long line, String cause) {}

    public Faults(String source) {
        this.source = source;
    }

    /** Notes a fault, on line 0 if it has no line. Throws once there are too many. */
    public void add(long line, String cause) {
        if (found.size() == MAX_FAULTS) {
            throw fatal(0, "there are more faults than these " + MAX_FAULTS);
        }
        found.add(new Fault(line, cause));
    }

    /** For a fault that nothing can be read past: the exception holds it and all before it. */
    public BadInput fatal(long line, String cause) {
        List<String> all = sentences();
        all.add(sentence(new Fault(line, cause)));
        return new BadInput(all);
    }

    public int count() {
        return found.size();
    }

    public void throwIfAny() {
        if (!found.isEmpty()) {
            throw new BadInput(sentences());
        }
    }

    /** In the order of their lines, and once each, though a survey may have met a row before the reading did. */
    private List<String> sentences() {
        return found.stream()
                .distinct()
                .sorted(Comparator.comparingLong(Fault::line))
                .map(this::sentence)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private String sentence(Fault fault) {
        return source + (fault.line() > 0 ? ":" + fault.line() : "") + ": " + fault.cause();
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
