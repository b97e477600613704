package poolshift.bench;

import java.util.List;
import java.util.stream.Stream;
import poolshift.model.DeviceKind;

/**
 * The messages that switch one pump, as the gateway sends them, for a peer that understands nothing of them. The pump
 * {@code p7} has the address {@code p7}.
 *
 * @param answerTopic where a message with {@code answer} in it is awaited; null for none
 * @param next what is sent after that answer; may be null
 */
record RoundTrip(List<String> topicsAndPayloads, String answerTopic, String answer, RoundTrip next) {
    /** All that the gateway would hear of these devices. */
    static final List<String> FILTERS = List.of(
            "poolshift/pump/+/status",
            "stat/+/+",
            "tele/+/+",
            "poolshift/shelly/+/rpc",
            "+/events/rpc",
            "shellies/+/relay/0",
            "shellies/+/relay/0/power",
            "zigbee2mqtt/+",
            "+/switch/pump/state",
            "+/sensor/power/state",
            "+/state/circuits/6/+",
            "+/state/pumps/+/+/+");

    static RoundTrip of(DeviceKind kind, String name, boolean on, long seq) {
        String word = on ? "ON" : "OFF";
        String lower = on ? "on" : "off";
        return switch (kind) {
            case MQTT, COAP ->
                trip(
                        "poolshift/pump/" + name + "/status",
                        "'seq':" + seq,
                        null,
                        "poolshift/pump/" + name + "/command",
                        ("{'on':%b,'seq':%d,'lease_s':%d,'issued':'2099-06-21T10:00:00Z',"
                                        + "'fallback':{'after_s':2880,'first_in_s':3000,'run_s':120}}")
                                .formatted(on, seq, on ? 600 : 0));
            case TASMOTA ->
                on
                        ? trip(
                                "stat/" + name + "/POWER",
                                word,
                                null,
                                "cmnd/" + name + "/TimedPower1",
                                "600000",
                                "cmnd/" + name + "/Status",
                                "10")
                        : trip(
                                "stat/" + name + "/POWER",
                                word,
                                unanswered("cmnd/" + name + "/TimedPower1", ""),
                                "cmnd/" + name + "/POWER1",
                                "0");
            case SHELLY -> {
                String source = "poolshift/shelly/" + name;
                String call = "{'id':%d,'src':'" + source + "','method':'Switch.%s','params':{'id':0%s}}";
                yield trip(
                        source + "/rpc",
                        "was_on",
                        trip(
                                source + "/rpc",
                                "'output':" + on,
                                null,
                                name + "/rpc",
                                call.formatted(2, "GetStatus", "")),
                        name + "/rpc",
                        call.formatted(1, "Set", on ? ",'on':true,'toggle_after':600" : ",'on':false"));
            }
            case SHELLY_GEN1 ->
                trip(
                        "shellies/" + name + "/relay/0",
                        lower,
                        null,
                        "shellies/" + name + "/relay/0/command",
                        lower,
                        "shellies/" + name + "/command",
                        "update");
            case ZIGBEE2MQTT -> {
                String plug = "zigbee2mqtt/" + name;
                RoundTrip lease =
                        unanswered(plug + "/set", "{'state':'ON','on_time':600}", plug + "/get", "{'power':''}");
                yield trip(plug, "'state':'" + word, on ? lease : null, plug + "/set", "{'state':'" + word + "'}");
            }
            case ESPHOME -> trip(name + "/switch/pump/state", word, null, name + "/switch/pump/command", word);
            case NJSPC ->
                trip(
                        name + "/state/circuits/6/pool",
                        "'isOn':'" + lower,
                        null,
                        name + "/state/circuits/setState",
                        "{'id':6,'isOn':" + on + "}");
        };
    }

    private static RoundTrip unanswered(String... topicsAndPayloads) {
        return trip(null, "", null, topicsAndPayloads);
    }

    private static RoundTrip trip(String answerTopic, String answer, RoundTrip next, String... topicsAndPayloads) {
        return new RoundTrip(
                Stream.of(topicsAndPayloads).map(RoundTrip::json).toList(), answerTopic, json(answer), next);
    }

    private static String json(String text) {
        return text.replace('\'', '"');
    }
}
