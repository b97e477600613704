package poolshift.device;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.DeviceHold;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** What goes on at a nodejs-poolController beside our circuits: its mode, its protections, its spa and its filter pump. */
final class NjspcPanel {
    static final String POOL = "6";
    static final String SPA = "1";

    private final Renamed<Boolean> spaOn = new Renamed<>();
    private final Map<String, Renamed<Boolean>> coolingDown = Map.of(POOL, new Renamed<>(), SPA, new Renamed<>());
    private Renamed<Double> watts = new Renamed<>();
    private Renamed<Integer> rpm = new Renamed<>();
    private int filterPump = Integer.MAX_VALUE;
    private String mode = "";
    private boolean freezing;
    private boolean hasSpa;

    /** Calls back after each message that may change a hold. */
    void listen(Routes routes, String root, Runnable changed) {
        Routes state = (filter, reader) -> routes.on(root + "/state/" + filter, reader.andThen(any -> changed.run()));
        state.on(
                "mode",
                message -> mode = Json.object(message.payload()).path("name").asText());
        // Its number differs from board to board.
        state.on("virtualcircuits/+/freeze", message -> freezing = isOn(message));
        state.on("temps/bodies/+/+/heatStatus", this::heatStatus);
        state.on("circuits/" + SPA + "/+", message -> {
            String name = Router.levelFromEnd(message, 0);
            hasSpa |= name.contains("spa");
            spaOn.put(name, isOn(message), message.retained());
        });
    }

    /** Calls back after each new power of the filter pump. Its speed is sent before its power. */
    void listenToMeter(Routes routes, String root, Runnable changed) {
        routes.on(root + "/state/pumps/+/+/rpm", message -> {
            if (isFilterPump(message)) {
                rpm.put(
                        Router.levelFromEnd(message, 1),
                        Json.object(message.payload()).path("rpm").asInt(),
                        message.retained());
            }
        });
        routes.on(root + "/state/pumps/+/+/watts", message -> {
            Double powerW = Words.watts(Json.object(message.payload()).path("watts"));
            if (isFilterPump(message) && powerW != null) {
                watts.put(Router.levelFromEnd(message, 1), powerW, message.retained());
                if (!message.retained()) {
                    changed.run();
                }
            }
        });
    }

    static boolean isOn(Message message) {
        return Words.on(Json.object(message.payload()).path("isOn").asText());
    }

    private void heatStatus(Message message) {
        String body = Router.levelFromEnd(message, 2);
        hasSpa |= body.equals("2");
        Renamed<Boolean> cooling = coolingDown.get(body.equals("1") ? POOL : body.equals("2") ? SPA : "");
        if (cooling != null) {
            String status = Json.object(message.payload())
                    .path("heatStatus")
                    .path("name")
                    .asText();
            cooling.put(Router.levelFromEnd(message, 1), status.equals("cooldown"), message.retained());
        }
    }

    /** The pump with the lowest id is taken for the filter pump, and any other for a booster or a feature. */
    private boolean isFilterPump(Message message) {
        String id = Router.levelFromEnd(message, 2);
        int number = id.matches("\\d{1,6}") ? Integer.parseInt(id) : -1;
        if (number >= 0 && number < filterPump) {
            filterPump = number;
            watts = new Renamed<>();
            rpm = new Renamed<>();
        }
        return number == filterPump;
    }

    /** A pool that is on beside the spa has a pump of its own. */
    @Nullable
    DeviceHold holdOn(String circuit, boolean isOn) {
        Renamed<Boolean> cooling = coolingDown.get(circuit);
        if (mode.contains("service") || mode.contains("timeout")) {
            return DeviceHold.SERVICE_MODE;
        } else if (circuit.equals(POOL) && !isOn && hasSpa && spaOn.mayBe(true)) {
            return DeviceHold.SPA;
        } else if (freezing || mode.equals("freeze")) {
            return DeviceHold.FREEZE;
        }
        // A status that a renamed body has left behind must not keep the pump running.
        return cooling != null && Objects.equals(cooling.sure(), true) ? DeviceHold.COOL_DOWN : null;
    }

    /** It is sent only when it changes, so the last one holds. */
    void tellPower(RelayChannel channel) {
        channel.power(watts.sure(), Objects.requireNonNullElse(rpm.sure(), 0));
    }
}
