package poolshift.feed;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import poolshift.model.BadInput;

/** Tells a URL from a file's name. Providers put keys in the path, the query and the login, so only a host is shown. */
public final class Location {
    private static final String HOST =
            "(?:[a-z\\d-]++\\.)+(?:[a-z]{2,}|\\d{1,3})(?::\\d+)?|localhost(?::\\d+)?|[a-z\\d-]+:\\d+";

    /** A URL as it is mistyped, too: in quotes, with a slash missing, or with no scheme. */
    private static final Pattern URL =
            Pattern.compile("(?is)[\"'<\\s]*(?<scheme>https?:/*|[a-z]*://|//)?(?<login>[^/?]*@)?(?<host>" + HOST
                    + ")?(?<rest>[/?#].*)?");

    private static final Pattern QUERY = Pattern.compile("\\?[^=/]+=");

    private Location() {}

    /** A file or folder of that name, in this folder, settles a doubt in its own favour. */
    public static boolean isUrl(String text, Path folder) {
        if (text.contains("://")) {
            return true;
        }
        Matcher parts = URL.matcher(text);
        boolean shaped = parts.matches()
                && parts.group("host") != null
                && (parts.group("rest") != null
                        || String.valueOf(parts.group("login")).contains(":"));
        return (shaped && !exists(folder, text.startsWith("/") ? text : text.split("/", 2)[0]))
                || (QUERY.matcher(text).find() && !exists(folder, text));
    }

    public static boolean isUrl(String text) {
        return isUrl(text, Path.of(""));
    }

    private static boolean exists(Path folder, String name) {
        try {
            return Files.exists(folder.resolve(name));
        } catch (InvalidPathException e) {
            return false;
        }
    }

    /** All of a URL that is safe to show, however it is mistyped. */
    public static String masked(String url) {
        Matcher parts = URL.matcher(url);
        // A slash in a password makes the user's name look like the host.
        boolean sure = parts.matches()
                && parts.group("host") != null
                && !String.valueOf(parts.group("rest"))
                        .replaceAll("@day[-+\\d]*@", "")
                        .contains("@");
        return sure ? parts.group("host") + "/" + Keys.MASK : Keys.MASK;
    }

    static URI parse(String url) {
        if (url.matches("(?is)https?://.*")) {
            try {
                URI parsed = new URI(url);
                if (parsed.getHost() != null) {
                    return parsed;
                }
            } catch (URISyntaxException e) {
                throw new BadInput(
                        "The forecast's URL has a character at position " + e.getIndex() + " that must be escaped.");
            }
        }
        throw new BadInput(masked(url) + ": the forecast's URL must begin with http:// or https:// and name a host");
    }

    static String hostAndPort(URI url) {
        return url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
    }

    static boolean isLoopback(URI url) {
        return url.getHost().matches("(?i)localhost|127(\\.\\d+){3}|\\[::1]");
    }
}
