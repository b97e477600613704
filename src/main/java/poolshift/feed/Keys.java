package poolshift.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What is secret in a URL and its headers. A provider's error text may repeat what it was sent. */
final class Keys {
    static final String MASK = "***";

    /** Anything shorter is masked only where it stands as a word. */
    private static final int TELLING_CHARS = 8;

    private static final int TELLING_CHARS_BEFORE_A_CUT = 3;
    private static final Pattern KEY_NAME =
            Pattern.compile("(?i).*(key|token|secret|pass|pwd|auth|credential|signature|appid|app_id).*|sig|code|k");

    /** A piece of a name, a number or a date, such as each of {@code temperature_2m}. */
    private static final Pattern ORDINARY_PIECE =
            Pattern.compile("[a-z]{1,15}|(?=.{1,20}$)([A-Z]?[a-z]{2,}+)+|\\d{1,14}|\\d{2,8}T\\d{2,6}Z?|.{0,5}");

    /** What its place says is a key. */
    private final Set<String> certain = new HashSet<>();

    /** What reads like one. */
    private final Set<String> likely = new HashSet<>();

    /** Ordinary words, which are masked only where the URL itself is repeated, in case one is a key after all. */
    private final Set<String> inPlace = new HashSet<>();

    Keys(URI url, Collection<String> headerValues) {
        for (String value : headerValues) {
            certain.add(value);
            certain.add(value.substring(value.lastIndexOf(' ') + 1));
        }
        if (url.getRawUserInfo() != null) {
            // Without a password, the user's name is the key.
            String[] login = url.getRawUserInfo().split(":", 2);
            spellings(login.length < 2 || login[1].isEmpty() ? login[0] : login[1])
                    .forEach(certain::add);
            sort("/", login[0], likely);
        }
        // A known provider has nothing in its paths that another host needs.
        Set<String> ofPath = Pace.isKnown(url) ? certain : likely;
        for (String segment : url.getRawPath().split("/", -1)) {
            sort("/", segment, ofPath);
        }
        for (String parameter : Objects.toString(url.getRawQuery(), "").split("&", -1)) {
            String[] pair = parameter.split("=", 2);
            if (pair.length == 2 && KEY_NAME.matcher(pair[0]).matches()) {
                spellings(pair[1]).forEach(certain::add);
            } else {
                sort("=", pair[pair.length - 1], likely);
            }
        }
        certain.remove("");
    }

    private void sort(String before, String raw, Set<String> ifOdd) {
        if (raw.length() < TELLING_CHARS) {
            return;
        }
        if (isOrdinary(decoded(raw))) {
            inPlace.add(before + raw);
        } else {
            spellings(raw).forEach(ifOdd::add);
        }
    }

    private static Stream<String> spellings(String raw) {
        return Stream.of(raw, decoded(raw), decoded(raw.replace("+", "%2B")));
    }

    private static String decoded(String raw) {
        return URLDecoder.decode(raw, UTF_8);
    }

    private static boolean isOrdinary(String text) {
        return Arrays.stream(text.split("[^A-Za-z\\d]+", -1))
                .allMatch(piece -> ORDINARY_PIECE.matcher(piece).matches());
    }

    /** Whether to call this would hand over a key. */
    boolean areIn(URI other) {
        return spellings(other.getRawPath() + "?" + other.getRawQuery() + " " + other.getHost())
                .anyMatch(text -> !mask(text, certain).equals(text));
    }

    String masked(String text) {
        String safe =
                mask(text, Stream.concat(certain.stream(), likely.stream()).toList());
        for (String word : inPlace) {
            safe = safe.replace(word, word.charAt(0) + MASK);
        }
        return safe;
    }

    private static String mask(String text, Collection<String> keys) {
        StringBuilder safe = new StringBuilder();
        int at = 0;
        while (at < text.length()) {
            int length = 0;
            for (String key : keys) {
                length = Math.max(length, lengthOfKeyAt(text, at, key));
            }
            safe.append(length > 0 ? MASK : text.charAt(at));
            at += Math.max(1, length);
        }
        return safe.toString();
    }

    /** A key's beginning counts too, since a message cuts long values short. */
    private static int lengthOfKeyAt(String text, int at, String key) {
        int length = 0;
        while (text.regionMatches(true, at + length, key, length, 1)) {
            length++;
        }
        boolean tells;
        if (length == key.length()) {
            tells = length >= TELLING_CHARS || !(isInWord(text, at - 1) || isInWord(text, at + length));
        } else if (text.startsWith("...", at + length)) {
            tells = length >= TELLING_CHARS_BEFORE_A_CUT;
        } else {
            tells = length >= TELLING_CHARS && !isOrdinary(key.substring(0, length));
        }
        return tells ? length : 0;
    }

    private static boolean isInWord(String text, int at) {
        return at >= 0 && at < text.length() && Character.isLetterOrDigit(text.charAt(at));
    }
}
