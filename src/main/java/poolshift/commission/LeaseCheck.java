package poolshift.commission;

import org.jspecify.annotations.Nullable;
import poolshift.commission.Finding.Level;
import poolshift.device.ZigbeeOutlet;
import poolshift.device.ZigbeeOutlet.Timer;
import poolshift.model.Pump;

/** Whether a pump stops by itself if the gateway dies, and what to do if it does not. */
final class LeaseCheck {
    static final String SUBJECT = "lease";

    private static final String TRY_ON_TIME =
            "Publish {\"state\":\"ON\",\"on_time\":10} on its set topic, and see whether it stops.";
    private static final String USE_ANOTHER =
            "Give it an auto-off setting of its own if it has one, or put a timer in series, or use another relay.";

    private LeaseCheck() {}

    /** @param outlet what a Zigbee relay's bridge says of it, if anything */
    static Finding of(Pump pump, @Nullable ZigbeeOutlet outlet) {
        return switch (pump.device().kind()) {
            case MQTT, COAP -> stops(pump, "lease_s", null);
            case TASMOTA -> stops(pump, "TimedPower or PulseTime", null);
            case SHELLY -> stops(pump, "toggle_after", null);
            case SHELLY_GEN1, ESPHOME, NJSPC ->
                runsOn(pump, "Unless you have, " + pump.device().kind().leaseSetting() + ".");
            case ZIGBEE2MQTT ->
                switch (outlet == null ? Timer.DOUBTFUL : outlet.timer()) {
                    case ON_TIME -> stops(pump, "on_time", "Some firmware ignores that. " + TRY_ON_TIME);
                    case COUNTDOWN -> stops(pump, "countdown", null);
                    case NONE -> runsOn(pump, USE_ANOTHER);
                    case DOUBTFUL ->
                        Finding.ofPump(
                                Level.WARNING,
                                pump.id(),
                                "The bridge gives no sign that it takes a lease, so it may run on if the gateway falls silent.",
                                TRY_ON_TIME + " If not: " + USE_ANOTHER);
                };
        };
    }

    private static Finding stops(Pump pump, String timer, @Nullable String caveat) {
        return new Finding(
                Level.OK, SUBJECT, pump.id(), "It stops by itself if the gateway dies, by " + timer + ".", caveat);
    }

    private static Finding runsOn(Pump pump, String mend) {
        return Finding.ofPump(
                Level.WARNING, pump.id(), "It takes no lease, and runs on if the gateway falls silent.", mend);
    }
}
