package poolshift.proof;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Mode;
import poolshift.control.api.Snapshot;
import poolshift.proof.Spans.Span;
import poolshift.sim.device.PoolCondition;
import poolshift.sim.pump.Cause;

/** What really happened, in true time. Nothing that it takes for true comes from the controller's own books. */
final class Facts {
    /**
     * A motor started or stopped.
     *
     * @param dueMs when it would have, had the command behind it not been delayed
     */
    record Move(long timeMs, boolean on, Cause cause, long dueMs) {}

    /** A status that reached the gateway. Its cause may be null. */
    record Heard(long madeMs, long arrivedMs, boolean on, Cause cause, boolean hasSeq) {}

    /** A command that the gateway stored, whether or not it ever left. */
    record Issued(long timeMs, boolean on, long seq, long leaseMs, boolean withFallback) {}

    record Order(long timeMs, Mode mode, long lengthMs) {}

    /** A meter's reading that reached the gateway. */
    record Reading(long arrivedMs, double watts) {}

    /** From this time on, the fleet file has the pump in this group. */
    record Filed(long timeMs, String path) {}

    /** What the gateway showed its users at one time. */
    record Shown(long timeMs, Snapshot snapshot) {}

    /** A time in which the gateway's clock was wrong by so much, or it could not know how long it had been down. */
    record Doubt(Span span, long errorMs) {}

    static final class OfPump {
        final List<Move> moves = new ArrayList<>();
        final List<Heard> heard = new ArrayList<>();
        final List<Reading> readings = new ArrayList<>();
        final List<Filed> groups = new ArrayList<>();
        final List<Issued> issued = new ArrayList<>();
        final List<Long> willsHeard = new ArrayList<>();
        final List<Order> orders = new ArrayList<>();
        final List<Span> cutOff = new ArrayList<>();
        final List<Span> noisy = new ArrayList<>();
        final List<Span> dry = new ArrayList<>();
        final List<Span> brownOuts = new ArrayList<>();
        /** When a brown-out had it off the network. */
        final List<Span> resets = new ArrayList<>();

        final List<Span> disobedient = new ArrayList<>();
        final List<Span> breakerOpen = new ArrayList<>();
        /** When it was not in the fleet file. */
        final List<Span> removed = new ArrayList<>();
        /** When the gateway stopped it, and told the operator that it had run dry. */
        final List<Long> dryStops = new ArrayList<>();

        private final Map<PoolCondition, List<Span>> conditions = new EnumMap<>(PoolCondition.class);

        List<Span> spellsOf(PoolCondition condition) {
            return conditions.computeIfAbsent(condition, any -> new ArrayList<>());
        }

        boolean metered;
        boolean tellsUptime;
    }

    final List<OfPump> pumps = new ArrayList<>();
    final List<Span> gatewayDown = new ArrayList<>();
    final List<Doubt> wrongClock = new ArrayList<>();
    final List<Doubt> misdatedRestarts = new ArrayList<>();
    /** Those that were accepted, with the plain limit among them. */
    final List<Programme.Call> calls = new ArrayList<>();

    final List<Span> frosts = new ArrayList<>();
    final List<Long> forecastsMs = new ArrayList<>();

    /** These two are claims to be judged, and no rule leans on them. */
    final List<Shown> shown = new ArrayList<>();

    final Map<String, EventRecord> lastReports = new HashMap<>();

    /** What must never happen inside the gateway: a refused plan, a failed write, a step that asks to spin. */
    final List<String> mishaps = new ArrayList<>();
}
