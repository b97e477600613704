package poolshift.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.DayResult;
import poolshift.store.DayTotals;
import poolshift.store.History;
import poolshift.store.Store;
import poolshift.wire.Json;
import poolshift.wire.StatePayloads;
import poolshift.wire.StateSource;

/** The routes that look back: earlier days, their exports, and the audit log. */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
public final class HistoryResource {

    private static final List<String> INTERVAL_COLUMNS =
            List.of("start", "end", "target_kw", "planned_kw", "load_kw", "generation_kw");
    private static final List<String> PUMP_COLUMNS =
            List.of("date", "id", "name", "hours_done", "hours_due", "starts", "complete");

    private final StateSource state;
    private final History history;
    private final ZoneId zone;

    HistoryResource(StateSource state, Store store, ControlSettings settings) {
        this.state = state;
        this.history = store.history();
        this.zone = settings.zone();
    }

    @GET
    @Path("/days")
    public JsonNode days(HttpServerRequest request) {
        List<DayTotals> newestFirst = history.totals().stream()
                .sorted(Comparator.comparing(DayTotals::date).reversed())
                .toList();
        return Paging.of(request).json("days", newestFirst, day -> Json.newObject()
                .put("date", day.date().toString())
                .put("pumps", day.pumps())
                .put("complete", day.complete())
                .put("hours_done", StatePayloads.rounded(day.hoursDone()))
                .put("hours_due", StatePayloads.rounded(day.hoursDue()))
                .put("starts", day.starts()));
    }

    @GET
    @Path("/days/{date}/intervals")
    public JsonNode intervals(@PathParam("date") String date) {
        return Json.newArray().addAll(intervalsOf(dateOf(date)));
    }

    @GET
    @Path("/days/{date}/intervals.csv")
    @Produces(Exports.CSV)
    public Response intervalsCsv(@PathParam("date") String date) {
        LocalDate day = dateOf(date);
        return Exports.csv(day + "-intervals", INTERVAL_COLUMNS, intervalsOf(day), row -> row);
    }

    @GET
    @Path("/days/{date}/pumps")
    public JsonNode pumps(@PathParam("date") String date, HttpServerRequest request) {
        return Paging.of(request).json("pumps", resultsOf(dateOf(date)), named());
    }

    @GET
    @Path("/days/{date}/pumps.csv")
    @Produces(Exports.CSV)
    public Response pumpsCsv(@PathParam("date") String date) {
        LocalDate day = dateOf(date);
        return Exports.csv(day + "-pumps", PUMP_COLUMNS, resultsOf(day), named());
    }

    @GET
    @Path("/audit")
    public JsonNode audit(HttpServerRequest request) {
        Paging paging = Paging.of(request);
        return paging.json("orders", history.audit(paging.offset(), paging.limit()), entry -> Json.newObject()
                .put("time", Json.time(entry.time().toEpochMilli(), zone))
                .put("origin", entry.origin())
                .put("accepted", entry.accepted())
                .put("message", entry.message()));
    }

    private static LocalDate dateOf(String text) {
        try {
            if (text.length() == "2024-06-21".length()) {
                return LocalDate.parse(text);
            }
        } catch (DateTimeParseException e) {
            // The same answer as for a date of any other length.
        }
        throw new ProblemDetail(400, Json.quoted(text) + " is not a date such as 2024-06-21");
    }

    private List<ObjectNode> intervalsOf(LocalDate day) {
        return history
                .intervals(
                        day.atStartOfDay(zone).toInstant(),
                        day.plusDays(1).atStartOfDay(zone).toInstant())
                .stream()
                .map(interval -> DayPayloads.interval(interval, zone))
                .toList();
    }

    /** Those that went short come first. */
    private List<DayResult> resultsOf(LocalDate day) {
        return history.results(day, 0, Integer.MAX_VALUE).items().stream()
                .sorted(Comparator.comparing(DayResult::complete))
                .toList();
    }

    /** Names are not stored, so a pump that has left the fleet goes by its id. */
    private Function<DayResult, JsonNode> named() {
        Map<String, String> names = LiveState.names(LiveState.now(state));
        return result -> Json.newObject()
                .put("date", result.date().toString())
                .put("id", result.pumpId())
                .put("name", names.getOrDefault(result.pumpId(), result.pumpId()))
                .put("hours_done", StatePayloads.rounded(result.hoursDone()))
                .put("hours_due", StatePayloads.rounded(result.hoursDue()))
                .put("starts", result.starts())
                .put("complete", result.complete());
    }
}
