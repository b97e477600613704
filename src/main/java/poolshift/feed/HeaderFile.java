package poolshift.feed;

import java.io.BufferedReader;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import poolshift.model.BadInput;
import poolshift.table.Faults;
import poolshift.table.Text;

/** The headers for polled URLs. Any part of a line may be a secret, so no message quotes one. */
final class HeaderFile {
    static final HeaderFile NONE = new HeaderFile(Path.of(""), List.of());

    private static final String ANY_HOST = "";
    private static final Pattern SECTION = Pattern.compile("\\[\\s*(\\S+?)\\s*]");
    private static final Pattern HEADER = Pattern.compile("([-\\w!$%&*+.^|~]+)\\s*:\\s*(.*)");
    private static final Pattern QUOTED = Pattern.compile("(?:(?:-H|--header)\\s+)?([\"'])(.*)\\1(?:\\s*\\\\)?");
    private static final Pattern SET_BY_THE_CLIENT =
            Pattern.compile("(?i)connection|content-length|expect|host|upgrade");

    private record Header(int line, String host, String name, String value) {
        boolean isFor(URI url) {
            return host.equals(ANY_HOST)
                    || host.equalsIgnoreCase(url.getHost())
                    || host.equalsIgnoreCase(Location.hostAndPort(url));
        }
    }

    private final Path file;
    private final List<Header> headers;

    private HeaderFile(Path file, List<Header> headers) {
        this.file = file;
        this.headers = headers;
    }

    static HeaderFile read(Path file) {
        // A header that is given in place of a file's name must not come back in "no such file".
        if (file.toString().matches("(?s)[-\\w]{2,}:\\s.*")) {
            throw new BadInput("--forecast-header-file takes the name of a file that holds the header, not the header");
        }
        Faults faults = new Faults(file.toString());
        List<Header> headers = new ArrayList<>();
        List<String> lines =
                new BufferedReader(Text.read(file).reader()).lines().toList();
        String host = ANY_HOST;
        for (int line = 1; line <= lines.size(); line++) {
            // A web page or a word processor leaves these behind, and they cannot be seen.
            String text = unquoted(lines.get(line - 1)
                    .replaceAll("[\\u200B\\uFEFF\\x1A]", "")
                    .replaceAll("\\h", " ")
                    .strip());
            Matcher section = SECTION.matcher(text);
            if (section.matches()) {
                host = section.group(1).toLowerCase(Locale.ROOT);
            } else if (!text.isEmpty() && !text.startsWith("#")) {
                try {
                    headers.add(header(line, host, text, headers));
                } catch (BadInput e) {
                    faults.add(line, e.faults().get(0));
                }
            }
        }
        faults.throwIfAny();
        if (headers.isEmpty()) {
            throw faults.fatal(0, "has no header; write one on each line, as in 'Authorization: Bearer KEY'");
        }
        return new HeaderFile(file, headers);
    }

    /** As a line is copied from a curl command, or saved by a spreadsheet. */
    private static String unquoted(String text) {
        Matcher quoted = QUOTED.matcher(text);
        return quoted.matches() ? quoted.group(2).strip() : text;
    }

    private static Header header(int line, String host, String text, List<Header> earlier) {
        Matcher parts = HEADER.matcher(text);
        if (!parts.matches()) {
            throw new BadInput("expected a name, a colon and a value, as in 'Authorization: Bearer KEY'");
        }
        String name = parts.group(1);
        String value = parts.group(2);
        if (value.isEmpty()) {
            throw new BadInput("the header has no value");
        }
        if (!value.matches("[ -~]+")) {
            throw new BadInput("the value has a character that no header can carry, such as a curly quote");
        }
        if (value.matches("(\\w+ )?[\"'].*[\"']") && !name.matches("(?i)if-.*")) {
            throw new BadInput("the value is in quotes, which would be sent with it; take them away");
        }
        if (value.contains(" #")) {
            throw new BadInput("a comment would be sent with the value; give it a line of its own");
        }
        if (SET_BY_THE_CLIENT.matcher(name).matches()) {
            throw new BadInput("the gateway sets this header itself");
        }
        for (Header other : earlier) {
            if (other.host.equals(host) && other.name.equalsIgnoreCase(name)) {
                throw new BadInput("line " + other.line + " has the same header");
            }
        }
        return new Header(line, host, name, value);
    }

    /** One provider's key must not go to another. */
    void checkAgainst(List<URI> urls, Consumer<String> warnings) {
        Faults faults = new Faults(file.toString());
        long hosts = urls.stream()
                .map(url -> url.getHost().toLowerCase(Locale.ROOT))
                .distinct()
                .count();
        for (Header header : headers) {
            List<URI> own = urls.stream().filter(header::isFor).toList();
            String where = file + ":" + header.line + ": ";
            if (header.host.equals(ANY_HOST) && hosts > 1) {
                faults.add(
                        header.line,
                        "the forecasts come from several hosts, so name this header's above it, as in ["
                                + urls.get(0).getHost() + "]");
            } else if (header.name.equalsIgnoreCase("Authorization")
                    && own.stream().anyMatch(url -> url.getUserInfo() != null)) {
                faults.add(header.line, "the URL has a login too; keep one of the two");
            } else if (own.isEmpty()) {
                warnings.accept(where + "this header has no effect, since no --forecast is a URL"
                        + (urls.isEmpty() ? "" : " of its host"));
            } else if (own.stream()
                    .anyMatch(url -> url.getScheme().equalsIgnoreCase("http") && !Location.isLoopback(url))) {
                warnings.accept(where + "this header crosses the network unencrypted; use https");
            }
        }
        faults.throwIfAny();
    }

    Map<String, String> headersFor(URI url) {
        Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        headers.stream().filter(header -> header.isFor(url)).forEach(header -> values.put(header.name, header.value));
        return values;
    }
}
