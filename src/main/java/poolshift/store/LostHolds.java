package poolshift.store;

import static poolshift.control.api.SavedState.NEVER;

import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import poolshift.control.api.Mode;
import poolshift.control.api.SavedState;
import poolshift.model.Pump;

/** A pump that may have been held is put in service: that is stored, shown and ended like any other hold. */
final class LostHolds {
    /** The controller takes a day that is not in the past for today. */
    private static final LocalDate ANY_DAY = LocalDate.of(9999, 12, 31);

    private LostHolds() {}

    /** @param rowsAreStale whether the rows that were read may lack later changes too */
    static void presume(Backlog found, List<Pump> fleet, boolean rowsAreStale) {
        if (rowsAreStale) {
            List.copyOf(found.pumps.values()).forEach(row -> found.put(inService(row)));
        }
        Set<String> relays =
                found.pumps.values().stream().map(SavedState.OfPump::relayKey).collect(Collectors.toSet());
        for (Pump pump : fleet) {
            if (!relays.contains(pump.relayKey()) && !found.pumps.containsKey(pump.id())) {
                found.put(inService(blank(pump)));
            }
        }
    }

    private static SavedState.OfPump blank(Pump pump) {
        List<Long> none = List.of();
        return new SavedState.OfPump(
                pump.id(),
                pump.relayKey(),
                0,
                ANY_DAY,
                false,
                NEVER,
                NEVER,
                none,
                none,
                none,
                Mode.AUTO,
                NEVER,
                NEVER,
                NEVER,
                0,
                0,
                0,
                0,
                NEVER,
                0,
                0);
    }

    private static SavedState.OfPump inService(SavedState.OfPump row) {
        return new SavedState.OfPump(
                row.id(),
                row.relayKey(),
                row.seqCeiling(),
                row.day(),
                row.running(),
                row.changedMs(),
                row.leaseEndMs(),
                row.runEdges(),
                row.starts(),
                row.planEdges(),
                Mode.SERVICE,
                NEVER,
                row.localUntilMs(),
                row.dryRunMs(),
                row.dryRunW(),
                row.normalW(),
                row.normalRpm(),
                row.failedStarts(),
                row.optOutUntilMs(),
                row.makeUpMs(),
                row.highW());
    }
}
