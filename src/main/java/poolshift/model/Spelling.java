package poolshift.model;

import java.util.Collection;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** The rules for names that go into topics and routes, and help with one that is misspelt. */
public final class Spelling {
    private static final int MAX_ID_CHARS = 64;

    private Spelling() {}

    /** What is wrong with the id of a pump or an event, as the end of a sentence; null if nothing is. */
    public static @Nullable String idFault(String text) {
        if (text.isEmpty()) {
            return "is missing";
        }
        if (text.length() > MAX_ID_CHARS) {
            return "is longer than " + MAX_ID_CHARS + " characters";
        }
        boolean onlyDots = true;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= 128 || !(Character.isLetterOrDigit(c) || c == '-' || c == '_' || c == '.')) {
                return "may hold only the letters A to Z, digits, '-', '_' and '.'";
            }
            onlyDots &= c == '.';
        }
        return onlyDots ? "cannot be only dots, which mean a directory in a URL" : null;
    }

    /** The first of the nearest names, if it is within so many edits when spelt as {@code spelling} gives it. */
    public static Optional<String> nearest(
            String typed, Collection<String> known, UnaryOperator<String> spelling, int maxEdits) {
        int allowed = maxEdits;
        DamerauLevenshteinDistance distance = new DamerauLevenshteinDistance(allowed);
        String nearest = null;
        for (String candidate : known) {
            int edits = distance.apply(typed, spelling.apply(candidate));
            if (edits >= 0 && edits <= allowed) {
                nearest = candidate;
                allowed = edits - 1;
            }
        }
        return Optional.ofNullable(nearest);
    }
}
