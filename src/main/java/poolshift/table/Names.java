package poolshift.table;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import poolshift.model.Spelling;

/** Names of columns and choices, however they are typed. */
public final class Names {
    private static final int MAX_LISTED = 30;
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll}{2})(?=\\p{Lu})");
    private static final Pattern SUMMARY = Pattern.compile(
            "(grand|sub|daily|day|fleet)?(totals?|totaal|totale|totaux|sum|summe|gesamt|gesamtergebnis|insgesamt|average|avg|mean|mittelwert|min|max|minimum|maximum)([kmg]?wh?)?");

    private Names() {}

    /** Just the letters and digits, in lower case: {@code Power (kW)} and {@code power_kw} have one key. */
    public static String key(String name) {
        StringBuilder key = new StringBuilder(name.length());
        for (char c : name.toLowerCase(Locale.ROOT).toCharArray()) {
            if (Character.isLetterOrDigit(c)) {
                key.append(c);
            }
        }
        return key.toString();
    }

    /** The words of a name, in lower case: {@code validFrom (UTC)} has valid, from and utc. */
    public static List<String> words(String name) {
        return WORD_BREAK
                .splitAsStream(name)
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }

    /** Whether it labels a row that sums up others. */
    public static boolean isSummary(String label) {
        return label.length() <= 40 && SUMMARY.matcher(key(label)).matches();
    }

    /** The known name that this one is a slip of the keys for, if any. */
    public static Optional<String> nearest(String name, Collection<String> known) {
        String typed = key(name);
        return Spelling.nearest(typed, known, Names::key, typed.length() > 6 ? 2 : typed.length() > 2 ? 1 : 0);
    }

    /** {@code ; did you mean 'x'?}, or nothing. */
    public static String suggestion(String name, Collection<String> known) {
        return nearest(name, known)
                .map(near -> "; did you mean " + Faults.quote(near) + "?")
                .orElse("");
    }

    /** Quoted and joined by commas, up to a bound. */
    public static String list(Collection<String> names) {
        return joined(names.stream().map(Faults::quote).toList(), MAX_LISTED);
    }

    /** Such as {@code a, b and 3 more}. */
    public static String joined(List<String> names, int maxShown) {
        return names.size() > maxShown
                ? String.join(", ", names.subList(0, maxShown)) + " and " + (names.size() - maxShown) + " more"
                : String.join(", ", names);
    }
}
