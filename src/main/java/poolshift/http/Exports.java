package poolshift.http;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.function.Function;
import poolshift.table.CsvWriter;

/** A list of flat JSON objects as a file for a spreadsheet. */
final class Exports {
    static final String CSV = "text/csv; charset=utf-8";

    private Exports() {}

    static <T> Response csv(String name, List<String> columns, List<T> items, Function<T, JsonNode> asRow) {
        StringBuilder text = new StringBuilder();
        CsvWriter.writeRow(columns, text);
        for (T item : items) {
            JsonNode row = asRow.apply(item);
            CsvWriter.writeRow(
                    columns.stream().map(column -> cell(row.path(column))).toList(), text);
        }
        return Response.ok(text.toString())
                .header("Content-Disposition", "attachment; filename=\"poolshift-" + name + ".csv\"")
                .build();
    }

    /** As text, a negative number would be guarded like a formula. */
    private static Object cell(JsonNode value) {
        return value.isNumber() ? value.numberValue() : value.asText("");
    }
}
