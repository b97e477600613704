package poolshift.gateway;

import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.inject.Singleton;
import java.time.InstantSource;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Input;
import poolshift.control.api.Reply;
import poolshift.feed.Feed;
import poolshift.forecast.ForecastReader;
import poolshift.forecast.ForecastReading;
import poolshift.model.BadInput;
import poolshift.model.Forecast;
import poolshift.model.SourceName;
import poolshift.table.Faults;
import poolshift.wire.Inbox;

/** The head of the {@code inputs} and {@code forecasts} channels, and the far end of the answers to them. */
@Singleton
final class InputChannel implements Inbox {
    private static final Logger LOG = Logger.getLogger(InputChannel.class);
    private static final int LOGGED_REFUSALS_A_MINUTE = 20;
    private static final int MAX_LOGGED_CHARS = 300;
    private static final int REPLY_S = 10;

    /** Without content, it ends its source. */
    @SuppressWarnings("ArrayRecordComponent") // It is passed on, never compared or changed.
    record Unread(@Nullable String source, byte @Nullable [] content, String origin, CompletableFuture<Upload> fate) {}

    private final Emitter<Input> inputs;
    private final Emitter<Unread> forecasts;
    private final ForecastReader reader;
    private final Metrics metrics;
    private final InstantSource clock;
    private final ZoneId zone;
    private final Map<Input.Request, CompletableFuture<Reply>> askers =
            Collections.synchronizedMap(new IdentityHashMap<>());
    private long loggedMinute;
    private int logged;

    /** The channels' own buffers may grow: the loop's queue bounds the inputs, and each transport its forecasts. */
    InputChannel(
            @Channel("inputs") @OnOverflow(OnOverflow.Strategy.UNBOUNDED_BUFFER) Emitter<Input> inputs,
            @Channel("forecasts") @OnOverflow(OnOverflow.Strategy.UNBOUNDED_BUFFER) Emitter<Unread> forecasts,
            GatewaySettings settings,
            Metrics metrics) {
        this.inputs = inputs;
        this.forecasts = forecasts;
        this.reader = settings.inputs().reader();
        this.metrics = metrics;
        this.clock = settings.clock();
        this.zone = settings.control().zone();
    }

    @Override
    public void post(Input input) {
        var unused = inputs.send(input);
    }

    @Override
    public CompletableFuture<Reply> ask(Input.Request request) {
        CompletableFuture<Reply> reply = new CompletableFuture<>();
        askers.put(request, reply);
        post(request);
        return reply.orTimeout(REPLY_S, TimeUnit.SECONDS).whenComplete((answer, late) -> askers.remove(request));
    }

    void replied(Reply reply) {
        CompletableFuture<Reply> asker = askers.get(reply.request());
        if (asker != null) {
            asker.complete(reply);
        }
        if (reply.answersOrder() && reply.accepted()) {
            LOG.infof("Order from %s: %s", tidy(reply.request().origin()), reply.message());
        } else if (reply.answersOrder()) {
            refused(
                    asker == null ? Transport.MQTT : Transport.HTTP,
                    reply.request().origin(),
                    reply.message());
        } else if (reply.request() instanceof Input.ForecastEnded && reply.accepted()) {
            LOG.info(reply.message());
        }
    }

    @Override
    public CompletableFuture<Upload> forecast(@Nullable String source, byte[] content, String origin) {
        return inTurn(source, content, origin);
    }

    @Override
    public CompletableFuture<Upload> endForecast(@Nullable String source, String origin) {
        return inTurn(source, null, origin);
    }

    private CompletableFuture<Upload> inTurn(@Nullable String source, byte @Nullable [] content, String origin) {
        CompletableFuture<Upload> fate = new CompletableFuture<>();
        var unused = forecasts.send(new Unread(source, content, tidy(origin), fate));
        return fate;
    }

    /** One at a time, which bounds the memory that reading takes, and on a thread that no status waits for. */
    @Incoming("forecasts")
    @Blocking("forecasts")
    void read(Unread unread) {
        String origin = unread.origin();
        String source = null;
        try {
            source = SourceName.ofSender(unread.source());
            byte[] content = unread.content();
            Input.Request request =
                    content == null ? new Input.ForecastEnded(source, origin) : readMessage(source, content, origin);
            unread.fate().complete(new Upload(List.of(), ask(request)));
        } catch (BadInput e) {
            unread.fate().complete(new Upload(e.faults(), ask(new Input.ForecastRefused(source, summary(e), origin))));
        } catch (RuntimeException e) {
            // It would end the channel for good.
            LOG.error("A forecast could not be read", e);
            unread.fate().completeExceptionally(e);
        }
    }

    private Input.ForecastReceived readMessage(String source, byte[] content, String origin) {
        if (content.length > Forecast.MAX_MESSAGE_BYTES) {
            throw new BadInput(origin + ": the forecast is larger than " + (Forecast.MAX_MESSAGE_BYTES >> 20) + " MB");
        }
        ForecastReading reading = reader.read(content, origin);
        return received(source, new Feed.Delivery(reading, reading.remarks(), List.of()), origin);
    }

    Input.ForecastReceived received(String source, Feed.Delivery delivery, String origin) {
        LOG.infof(
                "Forecast from %s, read as %s. %s",
                origin, delivery.reading().format(), tidy(String.join(" ", delivery.notes())));
        return received(source, delivery.reading().forecast(), origin, delivery.warnings());
    }

    Input.ForecastReceived received(String source, Forecast forecast, String origin, List<String> known) {
        List<String> warnings = new ArrayList<>(known);
        forecast.whollyPast(clock.instant().atZone(zone)).ifPresent(warnings::add);
        warnings.forEach(warning -> LOG.warnf("Forecast from %s: %s", origin, warning));
        return new Input.ForecastReceived(source, forecast, origin, List.copyOf(warnings));
    }

    static String summary(BadInput bad) {
        List<String> faults = bad.faults();
        return String.join("; ", faults.subList(0, Math.min(3, faults.size())))
                + (faults.size() > 3 ? "; and more" : "");
    }

    @Override
    public void refused(Transport transport, String where, String why) {
        metrics.refused(transport);
        if (mayLog()) {
            LOG.warnf("Refused %s: %s", tidy(where), tidy(why));
        }
    }

    private synchronized boolean mayLog() {
        long minute = TimeUnit.NANOSECONDS.toMinutes(System.nanoTime());
        logged = minute == loggedMinute ? logged + 1 : 1;
        loggedMinute = minute;
        return logged <= LOGGED_REFUSALS_A_MINUTE;
    }

    /** Someone else's text must not forge a line of the log. */
    private static String tidy(String text) {
        return Faults.printable(text, MAX_LOGGED_CHARS);
    }
}
