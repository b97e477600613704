package poolshift.control.api;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import poolshift.model.EventTerms;
import poolshift.model.Forecast;
import poolshift.model.Pump;
import poolshift.model.SourceName;

/** Everything that can happen to the controller. Adapters check the form of a message; the controller, its sense. */
public sealed interface Input {

    /** Why a pump says that it is on or off. */
    enum Cause {
        UNKNOWN,
        COMMAND,
        LOCAL,
        LEASE,
        FALLBACK,
        BOOT
    }

    /**
     * A fresh report from a pump. An unasked change of unknown cause is taken for a person, unless a lease or an
     * absence explains it.
     *
     * @param seq the highest that the pump has seen, where its protocol has one
     * @param uptimeS real seconds since it booted, if it says
     */
    record Status(
            String pumpId, boolean on, @Nullable Double powerW, @Nullable Long seq, Cause cause, @Nullable Long uptimeS)
            implements Input {
        public Status(String pumpId, boolean on, @Nullable Double powerW, @Nullable Long seq, Cause cause) {
            this(pumpId, on, powerW, seq, cause, null);
        }
    }

    /**
     * A fresh reading of a meter that reports apart from its relay.
     *
     * @param rpm the speed of a variable-speed pump that tells it, and else 0
     */
    record Power(String pumpId, double powerW, int rpm) implements Input {
        public Power(String pumpId, double powerW) {
            this(pumpId, powerW, 0);
        }
    }

    /** A pool's own controller has taken charge of the pump, or with no hold has given it back. */
    record HeldByDevice(String pumpId, @Nullable DeviceHold hold) implements Input {}

    /** A pump has sent what cannot be read. */
    record Garbled(String pumpId, String why) implements Input {}

    /** A retained or cached state: no sign of life, and never a sign of a person. */
    record Remembered(String pumpId, boolean on) implements Input {}

    /** A pump connected, or its last will arrived. */
    record Presence(String pumpId, boolean online) implements Input {}

    /**
     * The way to every MQTT pump opened or closed. It is open until the controller hears otherwise.
     *
     * @param yields whether another gateway is or may be in charge, which closes the way to every other pump too
     */
    record BrokerLink(boolean up, boolean yields) implements Input {
        public BrokerLink(boolean up) {
            this(up, false);
        }
    }

    /** Measured power, in the forecast's own scale. */
    record Generation(double kw) implements Input {}

    record Temperature(double celsius) implements Input {}

    record FleetChanged(List<Pump> pumps) implements Input {}

    /** The files and URLs that this run was given. It comes before any forecast. */
    record ForecastFeeds(Map<String, String> namesBySource) implements Input {}

    /** Opens an alert about something outside the controller, or closes it if there is no message. */
    record Trouble(Alert.Kind kind, @Nullable String message) implements Input {}

    /** The answer to a {@link PlanRequest}. */
    record Planned(PlanRequest request, PlanRequest.Solution solution) implements Input {}

    record PlanFailed(PlanRequest request, String error) implements Input {}

    /** What someone may wait for an answer to. Each gets one {@link Reply}. */
    sealed interface Request extends Input {
        /** Where it came from, such as a topic, for the reply and the audit log. */
        String origin();
    }

    /**
     * Replaces the times that it covers, in its own source's forecast.
     *
     * @param warnings what its sender should know, though it is taken
     */
    record ForecastReceived(String source, Forecast forecast, String origin, List<String> warnings) implements Request {
        public ForecastReceived(Forecast forecast, String origin) {
            this(SourceName.PLAIN, forecast, origin, List.of());
        }
    }

    /** Without a source, its sender named one that cannot be. */
    record ForecastRefused(@Nullable String source, String error, String origin) implements Request {}

    /** A source is to count no longer. */
    record ForecastEnded(String source, String origin) implements Request {}

    /** Changes nothing. If the event would be accepted, its reply carries a {@link Preview}. */
    record PreviewEvent(String origin, EventTerms terms) implements Request {}

    /** An operator's order, which is also entered in the audit log. */
    sealed interface Order extends Request {
        Duration MAX_LENGTH = EventTerms.MAX_LENGTH;
    }

    /** Without a length or an end, {@code on} and {@code off} last for the default time, and an opt-out until auto. */
    record SetMode(String origin, String pumpId, Mode mode, @Nullable Duration length, @Nullable Instant until)
            implements Order {
        public SetMode(String origin, String pumpId, Mode mode, @Nullable Duration length) {
            this(origin, pumpId, mode, length, null);
        }
    }

    /** Replaces the scheduled or active event with the same id. */
    record SetEvent(String origin, EventTerms terms) implements Order {}

    record CancelEvent(String origin, String id) implements Order {}

    /** Without a length, it lasts for the default time. */
    record SetLimit(String origin, double kw, @Nullable Duration length) implements Order {}

    record LiftLimit(String origin) implements Order {}

    /** An order that could not be read, so that it too is answered and logged. */
    record Unreadable(String origin, String error) implements Order {}
}
