package poolshift.sim.device;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.model.DeviceKind.ESPHOME;
import static poolshift.model.DeviceKind.NJSPC;
import static poolshift.model.DeviceKind.SHELLY;
import static poolshift.model.DeviceKind.SHELLY_GEN1;
import static poolshift.model.DeviceKind.TASMOTA;
import static poolshift.model.DeviceKind.ZIGBEE2MQTT;
import static poolshift.sim.Bench.pump;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import poolshift.sim.pump.SimPump;

/** Each quirk that a gateway has to get right. */
class RelaysTest {
    @Test
    void tasmotaAnswersTwiceAndKeepsItsTimerThroughAPlainPower() {
        Probe relay = new Probe(pump("t", TASMOTA)).send("cmnd/t/TimedPower1", "60000");
        assertThat(relay.said())
                .containsExactly(Message.of("stat/t/RESULT", "{\"POWER\":\"ON\"}"), Message.of("stat/t/POWER", "ON"));
        relay.at(30).send("cmnd/t/TimedPower1", "60000").send("cmnd/t/Power1", "ON");
        assertThat(relay.at(89).isOn()).isTrue();
        assertThat(relay.at(90).on("stat/t/POWER")).containsExactly("OFF");

        relay.send("cmnd/t/Backlog", "TimedPower1 1000; TimedPower1");
        assertThat(relay.at(200).isOn()).isTrue();
    }

    @Test
    void tasmotaComesBackOnWithoutItsTimerUnlessToldOtherwise() {
        Probe relay = new Probe(pump("t", TASMOTA)).send("cmnd/t/TimedPower1", "1000");
        assertThat(relay.reboot().on("tele/t/INFO3")).hasSize(1);
        assertThat(relay.at(5000).isOn()).isTrue();
        assertThat(relay.reconnect().on("tele/t/INFO3")).isEmpty();
        assertThat(relay.send("cmnd/t/PowerOnState", "0").reboot().isOn()).isFalse();
    }

    @Test
    void oldTasmotaHasOnlyPulseTimeWhichAPowerQueryCancels() {
        Probe relay = new Probe(pump("t", TASMOTA), Quirk.OLD_FIRMWARE);
        assertThat(relay.send("cmnd/t/TimedPower1", "1000").on(".*")).containsExactly("{'Command':'Unknown'}");
        relay.send("cmnd/t/PulseTime1", "160").send("cmnd/t/Power", "1").at(50);
        relay.send("cmnd/t/Power", "1").send("cmnd/t/State", "");
        assertThat(relay.at(109).isOn()).isTrue();
        assertThat(relay.at(110).isOn()).isFalse();
        relay.send("cmnd/t/Power", "1").send("cmnd/t/Power", "");
        assertThat(relay.at(5000).isOn()).isTrue();
    }

    @Test
    void tasmotaChannelsShareADeviceUnderAnyTemplate() {
        Probe relay = new Probe(
                DeviceSettings.DEFAULT,
                pump("a", TASMOTA, "yard/duo/%prefix%/", "1"),
                pump("b", TASMOTA, "yard/duo/%prefix%/", "2"));
        JsonNode config = relay.json("tasmota/discovery/\\w{12}/config");
        assertThat(config.path("t").asText()).isEqualTo("duo");
        assertThat(config.path("ft").asText()).isEqualTo("yard/%topic%/%prefix%/");
        assertThat(config.path("rl").toString()).startsWith("[1,1,0");

        assertThat(relay.send("yard/duo/cmnd/POWER2", "on").on("yard/duo/stat/POWER2"))
                .containsExactly("ON");
        JsonNode watts = relay.at(200)
                .send("yard/duo/cmnd/Status", "10")
                .json("yard/duo/stat/STATUS10")
                .at("/StatusSNS/ENERGY/Power");
        assertThat(watts.get(0).asInt()).isZero();
        assertThat(watts.get(1).asInt()).isBetween(940, 1060);
    }

    private static String rpc(String method, String params) {
        return "{'id':3,'src':'gw','method':'" + method + "','params':" + params + "}";
    }

    @Test
    void shellyTellsWhatWasAndTogglesBackEitherWay() {
        Probe relay = new Probe(pump("s", SHELLY));
        relay.send("s/rpc", rpc("Switch.Set", "{'id':0,'on':true,'toggle_after':2}"));
        assertThat(relay.json("gw/rpc").at("/result/was_on").asText()).isEqualTo("false");
        assertThat(relay.json("gw/rpc").path("src").asText()).startsWith("shellyplus1pm-");
        assertThat(relay.at(2).on("s/events/rpc").get(0)).contains("'output':false,'source':'timer'");

        relay.send("s/rpc", rpc("Switch.Set", "{'id':0,'on':false,'toggle_after':2}"));
        assertThat(relay.at(4).isOn()).isTrue();
        relay.press(false).send("s/rpc", rpc("Switch.GetStatus", "{'id':0}"));
        assertThat(relay.json("gw/rpc").at("/result/source").asText()).isEqualTo("button");
        relay.send("s/rpc", rpc("Switch.GetStatus", "{'id':1}"));
        assertThat(relay.json("gw/rpc").at("/error/code").asInt()).isEqualTo(-105);
        assertThat(relay.send("shellies/command", "announce").on("s/announce")).hasSize(1);
    }

    @Test
    void shellyCanFollowAChangeWithAStaleStatus() {
        Probe relay =
                new Probe(pump("s", SHELLY), Quirk.STALE_STATUS).press(true).at(10);
        relay.send("s/rpc", rpc("Switch.Set", "{'id':0,'on':false}"));
        assertThat(relay.at(10.006).json("s/status/switch:0").path("output").asBoolean())
                .isTrue();
        assertThat(relay.isOn()).isFalse();
    }

    @Test
    void shellyGen1AnswersARepeatOnlyWhenAskedOrDue() {
        Probe relay = new Probe(pump("g", SHELLY_GEN1));
        assertThat(relay.json("shellies/announce").path("id").asText()).isEqualTo("g");
        assertThat(relay.send("shellies/g/relay/0/command", "on").on("shellies/g/relay/0"))
                .containsExactly("on");
        assertThat(relay.send("shellies/g/relay/0/command", "on").said()).isEmpty();
        assertThat(relay.send("shellies/g/command", "update").on("shellies/g/relay/0"))
                .containsExactly("on");
        assertThat(relay.at(3600).json("shellies/g/relay/0/energy").asInt()).isBetween(59_000, 60_000);
    }

    @Test
    void zigbeeEchoesNothingForATimedOnAndShowsCachedPowerBesideAnOff() {
        Probe plug = new Probe(pump("z", ZIGBEE2MQTT));
        assertThat(plug.send("zigbee2mqtt/z/set", "{'state':'ON','on_time':900}")
                        .said())
                .isEmpty();
        assertThat(plug.at(200).json("zigbee2mqtt/z").path("state").asText()).isEqualTo("ON");
        JsonNode off = plug.send("zigbee2mqtt/z/set", "{'state':'OFF'}").json("zigbee2mqtt/z");
        assertThat(off.path("state").asText()).isEqualTo("OFF");
        assertThat(off.path("power").asInt()).isGreaterThan(900);
        assertThat(plug.at(210).json("zigbee2mqtt/z").path("power").asInt()).isZero();
        assertThat(plug.send("zigbee2mqtt/z/set", "{'state':'ON','on_time':7000}")
                        .isOn())
                .isFalse();
    }

    @Test
    void someZigbeePlugsIgnoreTheirTimer() {
        String timed = "{'state':'ON','on_time':900}";
        Probe good = new Probe(pump("z", ZIGBEE2MQTT));
        Probe bad = new Probe(pump("z", ZIGBEE2MQTT), Quirk.IGNORES_ON_TIME);
        assertThat(good.send("zigbee2mqtt/z/set", timed).at(900).isOn()).isFalse();
        assertThat(bad.send("zigbee2mqtt/z/set", timed).at(900).isOn()).isTrue();
    }

    @Test
    void zigbeeEndpointsAreNamedInTheKeyOrTheTopicAndListedByTheBridge() {
        var rows = List.of(pump("a", ZIGBEE2MQTT, "z", "l1"), pump("b", ZIGBEE2MQTT, "z", "l2"));
        Probe plug = new Probe(DeviceSettings.DEFAULT, rows.get(0), rows.get(1));
        plug.send("zigbee2mqtt/z/set", "{'state_l2':'ON'}");
        assertThat(plug.device.pumps()).extracting(SimPump::isOn).containsExactly(false, true);
        plug.send("zigbee2mqtt/z/l1/set", "{'state':'ON'}").send("zigbee2mqtt/z/get", "{'state_l1':''}");
        assertThat(plug.on("zigbee2mqtt/z")).singleElement().asString().contains("'state_l1':'ON'");

        Message listing =
                Devices.of(rows, DeviceSettings.DEFAULT).get(1).connect(0).get(1);
        assertThat(listing.topic()).isEqualTo("zigbee2mqtt/bridge/devices");
        assertThat(Json.parse(listing.payload()).findValuesAsText("property")).contains("state_l1", "power_l2");
    }

    @Test
    void espHomeTakesOnlyWordsAndSpeaksOnlyOfChanges() {
        Probe node = new Probe(pump("e", ESPHOME));
        assertThat(node.on("e/sensor/power/state")).containsExactly("nan");
        String command =
                node.json("homeassistant/switch/e/relay/config").path("cmd_t").asText();
        assertThat(node.send(command, "1").isOn()).isFalse();
        assertThat(node.send(command, "ON").said()).containsExactly(Message.retained("e/switch/relay/state", "ON"));
        assertThat(node.send(command, "ON").said()).isEmpty();
    }

    @Test
    void poolControllerDropsCommandsUntilReadyAndNeverRenewsItsEggTimer() {
        String on = "{'id':6,'isOn':true}";
        Probe controller = new Probe(pump("n", NJSPC)).reboot();
        assertThat(controller.json("n/state/status").path("name").asText()).isEqualTo("loading");
        assertThat(controller.send("n/state/circuits/setState", on).isOn()).isFalse();
        controller.at(10).send("n/state/circuits/setState", on);
        assertThat(controller.json("n/state/circuits/6/pool").path("isOn").textValue())
                .isEqualTo("on");
        assertThat(controller.at(3600).send("n/state/circuits/setState", on).said())
                .isEmpty();
        assertThat(controller.at(10 + 12 * 3600).isOn()).isFalse();
    }
}
