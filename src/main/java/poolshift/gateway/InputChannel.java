package poolshift.gateway;

import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;
import org.jboss.logging.Logger;
import poolshift.control.api.Input;
import poolshift.control.api.Reply;
import poolshift.forecast.ForecastReader;
import poolshift.forecast.ForecastReading;
import poolshift.model.BadInput;
import poolshift.wire.Inbox;

/** The head of the {@code inputs} channel. */
@Singleton
final class InputChannel implements Inbox {
    private static final Logger LOG = Logger.getLogger(InputChannel.class);
    private static final int LOGGED_REFUSALS_A_MINUTE = 20;
    private static final int MAX_LOGGED_CHARS = 300;
    private static final int REPLY_S = 10;

    private final Emitter<Input> inputs;
    private final ForecastReader reader;
    private final Metrics metrics;
    private final Map<Input.Order, CompletableFuture<Reply>> askers =
            Collections.synchronizedMap(new IdentityHashMap<>());
    private final Object reading = new Object();
    private long loggedMinute;
    private int logged;

    /** The channel's own buffer may grow because its consumer never waits: the loop's queue is the bound. */
    InputChannel(
            @Channel("inputs") @OnOverflow(OnOverflow.Strategy.UNBOUNDED_BUFFER) Emitter<Input> inputs,
            GatewaySettings settings,
            Metrics metrics) {
        this.inputs = inputs;
        this.reader = settings.inputs().reader();
        this.metrics = metrics;
    }

    @Override
    public void post(Input input) {
        var unused = inputs.send(input);
    }

    @Override
    public CompletableFuture<Reply> order(Input.Order order) {
        CompletableFuture<Reply> reply = new CompletableFuture<>();
        askers.put(order, reply);
        post(order);
        return reply.orTimeout(REPLY_S, TimeUnit.SECONDS).whenComplete((answer, late) -> askers.remove(order));
    }

    void replied(Reply reply) {
        CompletableFuture<Reply> asker = askers.get(reply.order());
        if (asker != null) {
            asker.complete(reply);
        }
        if (reply.accepted()) {
            LOG.infof("Order from %s: %s", tidy(reply.order().origin()), reply.message());
        } else {
            refused(
                    asker == null ? Transport.MQTT : Transport.HTTP,
                    reply.order().origin(),
                    reply.message());
        }
    }

    @Override
    public void forecast(byte[] content, String source) {
        try {
            if (content.length > MAX_FORECAST_BYTES) {
                throw new BadInput(source + ": the forecast is larger than " + (MAX_FORECAST_BYTES >> 20) + " MB");
            }
            // One at a time, which bounds the memory that reading takes.
            synchronized (reading) {
                accept(reader.read(content, source), source);
            }
        } catch (BadInput e) {
            refuseForecast(e);
            throw e;
        }
    }

    void accept(ForecastReading forecast, String source) {
        LOG.infof(
                "Forecast from %s, read as %s. %s",
                source, forecast.format(), tidy(String.join(" ", forecast.notes())));
        post(new Input.ForecastReceived(forecast.forecast(), source));
    }

    void refuseForecast(BadInput bad) {
        post(new Input.ForecastRefused(summary(bad)));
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
        return text.substring(0, Math.min(text.length(), MAX_LOGGED_CHARS)).replaceAll("\\p{Cntrl}", " ");
    }
}
