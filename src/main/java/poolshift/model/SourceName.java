package poolshift.model;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the forecasts that add up are kept under. */
public final class SourceName {
    /** The source of the topic {@code forecast}, and of a single {@code --forecast}. */
    public static final String PLAIN = "";

    /** The most that senders may name, and the most times that {@code --forecast} may be given. */
    public static final int MAX_SOURCES = 16;

    private static final Pattern SPELLING = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

    private SourceName() {}

    /**
     * The source that a sender means.
     *
     * @param named null if it named none
     */
    public static String ofSender(@Nullable String named) {
        if (named != null && !SPELLING.matcher(named).matches()) {
            throw new BadInput("a forecast's source must be 1 to 64 letters, digits, '.', '_' or '-', "
                    + "and begin with a letter or digit");
        }
        return named == null ? PLAIN : named;
    }

    /** One of several files and URLs. No sender can spell it. */
    public static String ofFeed(String fingerprint) {
        return "#" + fingerprint;
    }

    public static boolean isNamedBySender(String source) {
        return SPELLING.matcher(source).matches();
    }
}
