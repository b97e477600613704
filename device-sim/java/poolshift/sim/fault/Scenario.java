package poolshift.sim.fault;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.sim.device.Quirk;
import poolshift.sim.utility.Order;

/**
 * What goes wrong and when, which devices are unusual, and what the utility orders.
 *
 * @param quirks by pump id
 */
public record Scenario(List<Fault> faults, Map<String, Set<Quirk>> quirks, List<Order> orders) {
    public static final Scenario NONE = new Scenario(List.of(), Map.of(), List.of());

    /** Throws {@link poolshift.model.BadInput} with every faulty line. The seed picks the pumps of a percentage. */
    public static Scenario read(Path file, List<Pump> fleet, ZoneId zone, long seed) {
        return new ScenarioReader(new PumpChooser(fleet, seed), Group.allOf(fleet), zone).read(file);
    }
}
