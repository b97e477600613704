package poolshift.mqtt.client;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.paho.client.mqttv3.MqttException;

/** What one connection is subscribed to, and what it has been denied. */
final class Subscriptions {
    private final Connection connection;
    private final Quarantine quarantine;
    private final Set<String> granted = new HashSet<>();
    private List<String> denied = List.of();

    Subscriptions(Connection connection, Quarantine quarantine) {
        this.connection = connection;
        this.quarantine = quarantine;
    }

    /** Subscribes in the order given, and asks again for what was denied before. */
    void change(Set<String> wanted, long nowMs) throws MqttException {
        connection.unsubscribe(
                granted.stream().filter(filter -> !wanted.contains(filter)).toList());
        granted.retainAll(wanted);
        List<String> missing =
                wanted.stream().filter(filter -> !granted.contains(filter)).toList();
        List<String> trusted = new ArrayList<>(missing);
        trusted.removeIf(quarantine::mustGoAlone);
        for (List<String> batch : Connection.batches(trusted)) {
            try {
                subscribe(batch);
            } catch (MqttException e) {
                quarantine.suspect(batch);
                throw e;
            }
        }
        for (String filter : missing) {
            if (quarantine.mustGoAlone(filter) && !quarantine.bars(filter, nowMs)) {
                subscribeAlone(filter, nowMs);
            }
        }
        denied = missing.stream().filter(filter -> !granted.contains(filter)).toList();
    }

    private void subscribeAlone(String filter, long nowMs) throws MqttException {
        try {
            subscribe(List.of(filter));
            quarantine.passed(filter);
        } catch (MqttException e) {
            quarantine.failedAlone(filter, nowMs);
            throw e;
        }
    }

    private void subscribe(List<String> filters) throws MqttException {
        List<String> refused = connection.subscribe(filters);
        granted.addAll(filters);
        refused.forEach(granted::remove);
    }

    List<String> denied() {
        return denied;
    }
}
