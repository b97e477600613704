package poolshift.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A JSON value that knows its line, which Jackson's own tree does not. What it is not, it has empty.
 *
 * @param text a string, number or boolean as it was written; empty for null
 */
public record LocatedJson(int line, String text, List<LocatedJson> items, Map<String, LocatedJson> fields) {
    private static final LocatedJson ABSENT = new LocatedJson(0, "", List.of(), Map.of());

    public static LocatedJson parse(Text text, Limits limits, Faults faults) {
        JsonFactory factory = JsonFactory.builder()
                .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
                .build();
        try (JsonParser parser = factory.createParser(text.reader())) {
            return new Builder(parser, limits, faults).document();
        } catch (IOException e) {
            throw faults.fatal(0, "is not valid JSON");
        }
    }

    public LocatedJson get(String name) {
        return fields.getOrDefault(name, ABSENT);
    }

    public boolean has(String name) {
        return fields.containsKey(name);
    }

    public LocatedJson item(int index) {
        return index < items.size() ? items.get(index) : ABSENT;
    }

    /** As a cell of a table, where a list or an object must not pass for an empty value. */
    public String cell() {
        return items.isEmpty() ? fields.isEmpty() ? text : "{...}" : "[...]";
    }

    private static final class Builder {
        private final JsonParser parser;
        private final Limits limits;
        private final Faults faults;
        private int tokens;

        Builder(JsonParser parser, Limits limits, Faults faults) {
            this.parser = parser;
            this.limits = limits;
            this.faults = faults;
        }

        LocatedJson document() {
            try {
                next();
                LocatedJson root = value(1);
                if (parser.nextToken() != null) {
                    throw faults.fatal(line(), "more follows the end of the JSON");
                }
                return root;
            } catch (JsonEOFException e) {
                throw faults.fatal(parser.currentLocation().getLineNr(), "the JSON is cut off");
            } catch (StreamConstraintsException e) {
                throw faults.fatal(line(), "a name, number or text in the JSON is too long");
            } catch (IOException e) {
                String cause = String.valueOf(e.getMessage()).split("\n|: was expecting \\(| \\(for ", 2)[0];
                throw faults.fatal(
                        parser.currentLocation().getLineNr(), "is not valid JSON: " + Faults.printable(cause, 120));
            }
        }

        private LocatedJson value(int depth) throws IOException {
            int line = line();
            if (depth > Limits.DEPTH) {
                throw faults.fatal(line, Limits.exceeded("levels of nesting", Limits.DEPTH));
            }
            if (parser.hasToken(JsonToken.START_ARRAY)) {
                List<LocatedJson> items = new ArrayList<>();
                while (next() != JsonToken.END_ARRAY) {
                    items.add(value(depth + 1));
                }
                return new LocatedJson(line, "", items, Map.of());
            }
            if (parser.hasToken(JsonToken.START_OBJECT)) {
                Map<String, LocatedJson> fields = new LinkedHashMap<>(4);
                while (next() != JsonToken.END_OBJECT) {
                    String name = parser.currentName();
                    next();
                    if (fields.put(name, value(depth + 1)) != null) {
                        throw faults.fatal(line(), "the field " + Faults.quote(name) + " is there twice");
                    }
                }
                return new LocatedJson(line, "", List.of(), fields);
            }
            return new LocatedJson(
                    line,
                    parser.hasToken(JsonToken.VALUE_NULL)
                            ? ""
                            : parser.getText().strip(),
                    List.of(),
                    Map.of());
        }

        private JsonToken next() throws IOException {
            if (++tokens > limits.tokens()) {
                throw faults.fatal(line(), Limits.exceeded("JSON tokens", limits.tokens()));
            }
            return parser.nextToken();
        }

        private int line() {
            return parser.currentTokenLocation().getLineNr();
        }
    }
}
