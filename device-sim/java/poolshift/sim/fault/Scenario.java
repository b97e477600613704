package poolshift.sim.fault;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import poolshift.model.Pump;
import poolshift.sim.device.Quirk;

/**
 * What goes wrong and when, and which devices are unusual.
 *
 * @param quirks by pump id
 */
public record Scenario(List<Fault> faults, Map<String, Set<Quirk>> quirks) {
    public static final Scenario NONE = new Scenario(List.of(), Map.of());

    /** Throws {@link poolshift.model.BadInput} with every faulty line. The seed picks the pumps of a percentage. */
    public static Scenario read(Path file, List<Pump> fleet, ZoneId zone, long seed) {
        return new ScenarioReader(new PumpChooser(fleet, seed), zone).read(file);
    }
}
