package poolshift.feed;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One answer: where its records lie, and what it says of further ones. It builds no tree, which could be huge. */
final class Page {
    private static final Pattern NEXT_FIELD = Pattern.compile(
            "(?i)(/(_?links|paging|pagination|meta))?/(next|next_?(url|link|page)|@odata\\.nextLink)(/href)?");
    private static final Pattern LINKS = Pattern.compile("/_?links");
    private static final Pattern NEXT_HEADER = Pattern.compile("(?i)<([^<>]*+)>[^<,]*;\\s*rel=\"?next\\b");

    private final URI url;
    private final byte[] body;
    private @Nullable String next;
    private long total = -1;
    private boolean json = true;

    /** Its longest list, without the brackets. */
    private int records;

    private int fromByte;
    private int untilByte;

    Page(HttpResponse<byte[]> response) {
        url = response.uri();
        body = response.body();
        Matcher link = NEXT_HEADER.matcher(String.join(",", response.headers().allValues("Link")));
        next = link.find() ? link.group(1) : null;
        try (JsonParser parser = new JsonFactory().createParser(body)) {
            JsonToken first = parser.nextToken();
            if (first == JsonToken.START_ARRAY) {
                readList(parser);
            } else if (first == JsonToken.START_OBJECT) {
                readObject(parser, "");
            }
        } catch (IOException notJson) {
            json = false;
            records = 0;
        }
    }

    private void readObject(JsonParser parser, String path) throws IOException {
        String href = null;
        boolean isNext = false;
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String field = path + "/" + parser.currentName();
            JsonToken value = parser.nextToken();
            if (value == JsonToken.START_OBJECT && path.lastIndexOf('/') <= 0) {
                readObject(parser, field);
            } else if (value == JsonToken.START_ARRAY && LINKS.matcher(field).matches()) {
                while (parser.nextToken() == JsonToken.START_OBJECT) {
                    readObject(parser, field);
                }
            } else if (value == JsonToken.START_ARRAY) {
                readList(parser);
            } else if (value == JsonToken.VALUE_NUMBER_INT && field.equals("/total_count")) {
                total = parser.getLongValue();
            } else if (value == JsonToken.VALUE_STRING) {
                String text = parser.getText();
                next = NEXT_FIELD.matcher(field).matches() && !text.isBlank() ? text : next;
                href = field.endsWith("links/href") ? text : href;
                isNext |= field.endsWith("links/rel") && text.equals("next");
            } else {
                parser.skipChildren();
            }
        }
        next = isNext && href != null ? href : next;
    }

    private void readList(JsonParser parser) throws IOException {
        // There are no offsets in bytes for UTF-16.
        int opening = (int) parser.currentTokenLocation().getByteOffset();
        int count = 0;
        boolean onlyObjects = true;
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            onlyObjects &= parser.hasToken(JsonToken.START_OBJECT);
            parser.skipChildren();
            count++;
        }
        if (onlyObjects && count > records && opening >= 0) {
            records = count;
            fromByte = opening + 1;
            untilByte = (int) parser.currentTokenLocation().getByteOffset();
        }
    }

    URI url() {
        return url;
    }

    /** A link as the provider wrote it. */
    @Nullable
    String next() {
        return next;
    }

    /** The records of all pages together; negative if it does not say. */
    long total() {
        return total;
    }

    int records() {
        return records;
    }

    boolean isJson() {
        return json;
    }

    int sizeBytes() {
        return body.length;
    }

    byte[] recordBytes() {
        return Arrays.copyOfRange(body, fromByte, untilByte);
    }

    /** The whole answer, with these at the end of its list. */
    byte[] with(byte[] moreRecords) {
        return ByteBuffer.allocate(body.length + moreRecords.length)
                .put(body, 0, untilByte)
                .put(moreRecords)
                .put(body, untilByte, body.length - untilByte)
                .array();
    }
}
