package poolshift.mqtt;

import poolshift.security.BrokerLogin;

/**
 * How the gateway uses its broker.
 *
 * @param homeAssistantPumps the most pumps, and the most groups, that are announced to Home Assistant; below 0, nothing is
 */
public record MqttSettings(BrokerLogin login, String prefix, String zigbeeBase, int homeAssistantPumps) {

    String topic(String suffix) {
        return prefix + "/" + suffix;
    }

    String resultTopic() {
        return topic("control/result");
    }
}
