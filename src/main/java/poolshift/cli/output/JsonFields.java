package poolshift.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.format.DateTimeFormatter;
import poolshift.model.Figures;
import poolshift.model.Horizon;

/** Fields that several results share. Numbers are plain decimals, fine enough to show a single watt. */
public final class JsonFields {
    private static final int DECIMALS = 6;

    private JsonFields() {}

    public static String timeOf(Horizon horizon, int boundary) {
        return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(horizon.localStartOf(boundary));
    }

    public static void horizon(JsonGenerator json, Horizon horizon) throws IOException {
        json.writeStringField("start", timeOf(horizon, 0));
        json.writeNumberField("slot_minutes", horizon.slot().toMinutes());
    }

    public static void number(JsonGenerator json, String name, double value) throws IOException {
        json.writeFieldName(name);
        json.writeNumber(Figures.plain(value, DECIMALS));
    }

    public static void numbers(JsonGenerator json, String name, double[] values) throws IOException {
        json.writeArrayFieldStart(name);
        for (double value : values) {
            json.writeNumber(Figures.plain(value, DECIMALS));
        }
        json.writeEndArray();
    }
}
