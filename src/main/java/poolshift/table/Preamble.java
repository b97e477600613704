package poolshift.table;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What the text above a table says about it, in words such as "electricity in kW" or "End of Period". */
public record Preamble(String text) {
    private static final Pattern ENDS = Pattern.compile("(?i)end.of.(period|interval)|(period|interval).ending");

    public static Preamble above(Row header, List<Row> top) {
        return new Preamble(top.stream()
                .filter(row -> row.line() < header.line())
                .flatMap(row -> row.cells().stream())
                .collect(Collectors.joining("\n")));
    }

    public boolean saysStampsAreEnds() {
        return ENDS.matcher(text).find();
    }

    /** The unit, or the word UTC, that it gives a column; or else nothing. */
    public String unitOf(String name) {
        int at = name.isEmpty() ? -1 : text.indexOf(name + " in ");
        if (at < 0 || (at > 0 && (Character.isLetter(text.charAt(at - 1)) || text.charAt(at - 1) == '_'))) {
            return "";
        }
        int from = at + name.length() + " in ".length();
        String word = text.substring(from, Math.min(text.length(), from + 12)).split("[\\s,;.]", 2)[0];
        return word.equals("UTC") || Unit.named(word).isPresent() ? word : "";
    }
}
