package poolshift.sim.fault;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import poolshift.model.BadInput;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;

/** Finds the pumps that a scenario names: by id, {@code prefix*}, {@code kind:tasmota}, row ({@code @1-5}) or share. */
final class PumpChooser {
    private static final Pattern ROWS = Pattern.compile("@(\\d{1,7})(?:-(\\d{1,7}))?");

    private final List<Pump> fleet;
    private final long seed;

    PumpChooser(List<Pump> fleet, long seed) {
        this.fleet = fleet;
        this.seed = seed;
    }

    /** Each line draws its own pumps for a share. */
    List<Pump> choose(String terms, int line) {
        Set<Pump> chosen = new LinkedHashSet<>();
        for (String term : terms.split(",", -1)) {
            List<Pump> found = term.isEmpty() ? List.of() : matching(term, line);
            if (found.isEmpty() && !term.isEmpty()) {
                throw new BadInput("no pump of the fleet matches '" + term + "'");
            }
            chosen.addAll(found);
        }
        if (chosen.isEmpty()) {
            throw new BadInput("expected pumps after 'on'");
        }
        return List.copyOf(chosen);
    }

    private List<Pump> matching(String term, int line) {
        Matcher rows = ROWS.matcher(term);
        if (rows.matches()) {
            int from = Integer.parseInt(rows.group(1));
            int until = Math.min(fleet.size(), rows.group(2) == null ? from : Integer.parseInt(rows.group(2)));
            return from < 1 || from > until ? List.of() : fleet.subList(from - 1, until);
        }
        if (term.endsWith("%")) {
            List<Pump> shuffled = new ArrayList<>(fleet);
            Collections.shuffle(shuffled, new Random(seed * 1_000_003 + line));
            return shuffled.subList(0, (int) Math.ceil(share(term) * fleet.size() - 1e-9));
        }
        return fleet.stream().filter(test(term)).toList();
    }

    private static Predicate<Pump> test(String term) {
        if (term.equals(Fault.ZIGBEE_BRIDGE)) {
            return pump -> pump.device().kind() == DeviceKind.ZIGBEE2MQTT;
        }
        if (term.startsWith("kind:")) {
            return pump -> term.equalsIgnoreCase("kind:" + pump.device().kind().label());
        }
        return term.endsWith("*")
                ? pump -> pump.id().startsWith(term.substring(0, term.length() - 1))
                : pump -> pump.id().equals(term);
    }

    static double share(String word) {
        double percent = word.matches("\\d{1,3}(\\.\\d+)?%") ? Double.parseDouble(word.replace("%", "")) : -1;
        if (percent < 0 || percent > 100) {
            throw new BadInput("'" + word + "' is not a share from 0% to 100%");
        }
        return percent / 100;
    }
}
