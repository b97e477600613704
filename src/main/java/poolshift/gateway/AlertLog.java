package poolshift.gateway;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jboss.logging.Logger;
import poolshift.control.api.Alert;
import poolshift.control.api.Snapshot;
import poolshift.table.Faults;

/** Logs each alert once as it opens and once as it closes. A fleet-wide fault costs a few lines, not one a pump. */
final class AlertLog {
    private static final Logger LOG = Logger.getLogger(AlertLog.class);
    private static final int LINES_AT_ONCE = 10;

    private Set<String> open = Set.of();

    void show(Snapshot snapshot) {
        Set<String> now = new HashSet<>();
        int opened = 0;
        for (Alert alert : snapshot.alerts()) {
            String name = alert.kind().label() + (alert.pumpId() == null ? "" : " of " + alert.pumpId());
            now.add(name);
            if (!open.contains(name) && ++opened <= LINES_AT_ONCE) {
                LOG.warn(Faults.printable(alert.message(), Integer.MAX_VALUE));
            }
        }
        if (opened > LINES_AT_ONCE) {
            LOG.warnf("%d more alerts opened", opened - LINES_AT_ONCE);
        }
        List<String> closed =
                open.stream().filter(name -> !now.contains(name)).sorted().toList();
        if (!closed.isEmpty()) {
            LOG.infof("Alerts closed: %s", closed.size() > LINES_AT_ONCE ? closed.size() : String.join(", ", closed));
        }
        open = now;
    }
}
