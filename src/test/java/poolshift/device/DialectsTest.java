package poolshift.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;
import poolshift.control.api.Reason;
import poolshift.fleet.ExampleFleet;
import poolshift.model.BadInput;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.testing.Cli;
import poolshift.wire.Message;

/** What the simulator does not play: other settings, other traffic, and bad messages. */
class DialectsTest {
    private final List<Input> events = new ArrayList<>();
    private final List<String> sent = new ArrayList<>();
    private final Devices devices = new Devices(
            "poolshift",
            "zigbee2mqtt",
            events::add,
            message -> sent.add((message.topic() + " " + new String(message.payload(), UTF_8)).strip()),
            warning -> {});
    private Pump pump;
    private long nowMs;

    @Test
    void aStaleShellyStatusIsAskedAboutAgain() {
        serve(Model.SHELLY);
        String answers = "poolshift/shelly/garden/shelly/rpc";
        hear("garden/shelly/events/rpc", "{'method':'NotifyStatus','params':{'switch:0':{'output':true}}}");
        nowMs = 60_000;
        hear(
                "garden/shelly/events/rpc",
                "{'method':'NotifyStatus','params':{'switch:0':{'output':false,'source':'timer'}}}");
        nowMs += 6;
        hear("garden/shelly/status/switch:0", "{'id':0,'output':true,'apower':990}");
        assertEquals(List.of(status(true, Cause.UNKNOWN), status(false, Cause.LEASE)), events);
        assertEquals(
                "Switch.GetStatus",
                Cli.parse(sent.get(0).split(" ", 2)[1]).path("method").asText());

        nowMs += 2000;
        devices.tick(nowMs);
        assertEquals(2, sent.size(), "an unanswered question is repeated");
        hear(answers, "{'id':2,'result':{'id':0,'output':false,'source':'timer'}}");
        assertEquals(status(false, Cause.UNKNOWN), events.get(2));
    }

    @Test
    void aStaleShellyStatusIsNoPerson() {
        Garden garden = Model.SHELLY_STALE.garden().until("14:05");
        assertNotEquals(Reason.LOCAL, garden.view("p").reason());
        assertEquals(1, garden.view("p").starts());
    }

    @Test
    void aShellyAnswersToThisGatewayAndIsNeverGivenATimerWithAnOff() {
        serve(Model.SHELLY);
        order(true, 900);
        order(false, 0);
        String call =
                "garden/shelly/rpc {'id':%d,'src':'poolshift/shelly/garden/shelly','method':'Switch.Set','params':%s}";
        assertSent(
                call.formatted(1, "{'id':0,'on':true,'toggle_after':900}"), call.formatted(2, "{'id':0,'on':false}"));

        Devices other = new Devices("north", "zigbee2mqtt", events::add, message -> {}, warning -> {});
        other.serve(List.of(pump));
        assertTrue(other.filters().contains("north/shelly/garden/shelly/rpc"));
        assertFalse(other.filters().contains("poolshift/shelly/garden/shelly/rpc"));
    }

    @Test
    void anOldTasmotaIsFoundOutAndItsFlashIsSpared() {
        Garden garden = Model.TASMOTA_OLD.garden().until("15:00");
        List<String> timers = garden.published.stream()
                .filter(message -> message.topic().matches(".*/(PulseTime|TimedPower)1")
                        && !message.payload().isEmpty())
                .map(message -> message.topic().substring("cmnd/pool/".length()))
                .toList();
        assertEquals(List.of("TimedPower1", "PulseTime1"), timers);
    }

    @Test
    void someoneElsesSlipDoesNotStartATasmota() {
        serve(Model.TASMOTA);
        order(true, 900);
        sent.clear();
        hear("stat/pool/RESULT", "{'Command':'Unknown','Input':'POWR 1'}");
        nowMs = 11_000;
        devices.tick(nowMs);
        hear("stat/pool/RESULT", "{'Command':'Unknown'}");
        assertSent();
    }

    @Test
    void aTasmotasOwnWordsAreLearnt() {
        serve(Model.TASMOTA);
        hear("stat/pool/RESULT", "{'POWER':'AN'}");
        hear("stat/pool/POWER", "AN");
        assertSent("cmnd/pool/StateText1", "cmnd/pool/StateText2", "cmnd/pool/State");
        hear("stat/pool/RESULT", "{'StateText1':'AUS'}");
        hear("stat/pool/RESULT", "{'StateText2':'AN'}");
        hear("stat/pool/POWER", "{'POWER':'AN'}");
        assertEquals(List.of(status(true, Cause.UNKNOWN)), events);
        assertThrows(BadInput.class, () -> hear("stat/pool/POWER", "VIELLEICHT"));
    }

    @Test
    void aMeterForSeveralRelaysIsNoOnePumpsPower() {
        serve(Model.TASMOTA);
        hear("tele/pool/SENSOR", "{'ENERGY':{'Power':900}}");
        hear("tele/pool/SENSOR", "{'ENERGY':{'Power':[300,310,290]}}");
        hear("stat/pool/POWER2", "ON");
        hear("tele/pool/SENSOR", "{'ENERGY':{'Power':2500}}");
        assertEquals(List.of(new Input.Power("p", 900)), events);
    }

    @Test
    void zigbeesCacheIsNoReading() {
        serve(Model.ZIGBEE);
        String topic = "zigbee2mqtt/Garden/Pool plug";
        hear(topic, "{'state':'ON','power':980}");
        hear(topic, "{'state':'OFF','power':980}");
        hear(topic, "{'state':'OFF','power':980,'linkquality':80}");
        hear(topic, "{'state':'OFF','power':0}");
        Input off = new Input.Remembered("p", false);
        assertEquals(
                List.of(
                        new Input.Remembered("p", true),
                        status(false, Cause.UNKNOWN),
                        off,
                        off,
                        new Input.Power("p", 0)),
                events);
    }

    @Test
    void aZigbeePlugIsReachableOnlyWhileItsBridgeIs() {
        serve(Model.ZIGBEE);
        hear("zigbee2mqtt/bridge/state", "{'state':'offline'}");
        hear("zigbee2mqtt/Garden/Pool plug/availability", "online");
        hear("zigbee2mqtt/bridge/state", "online");
        Input away = new Input.Presence("p", false);
        assertEquals(List.of(away, away, new Input.Presence("p", true)), events);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "NATIVE | poolshift/pump/p/status | {'on':true}",
                "TASMOTA | stat/pool/POWER | ON",
                "TASMOTA | tele/pool/STATE | {'POWER':'ON','ENERGY':{'Power':5}}",
                "SHELLY | garden/shelly/status/switch:0 | {'output':true,'apower':5}",
                "SHELLY_GEN1 | shellies/shelly1pm-b8/relay/0 | on",
                "ZIGBEE_WATCHED | zigbee2mqtt/strip | {'state_l1':'ON','power_l1':5}",
                "ESPHOME | pool-node/switch/pump/state | ON",
                "NJSPC | easytouch/state/circuits/6/pool | {'id':6,'isOn':'on','endTime':'undefined'}"
            })
    void aRetainedStateIsOnlyRemembered(Model model, String topic, String payload) {
        serve(model);
        devices.receive(Message.retained(topic, payload.replace('\'', '"')), 0);
        devices.receive(Message.retained(topic, ""), 0);
        assertEquals(List.of(new Input.Remembered("p", true)), events);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "TASMOTA | stat/pool/RESULT | {'Dimmer':40}",
                "TASMOTA | stat/pool/LOGGING | 00:00:01 not JSON",
                "TASMOTA | stat/pool/POWER | {'POWER':'Blink ON'}",
                "TASMOTA | tele/pool/SENSOR | {'DS18B20':{'Temperature':24}}",
                "SHELLY | garden/shelly/events/rpc | {'method':'NotifyEvent','params':{'events':[]}}",
                "SHELLY | garden/shelly/events/rpc | {'method':'NotifyStatus','params':{'switch:1':{'output':true}}}",
                "SHELLY | poolshift/shelly/garden/shelly/rpc | {'id':77,'result':{'output':true}}",
                "ZIGBEE_WATCHED | zigbee2mqtt/strip | {'state_l1':null,'state_l2':'ON'}",
                "ZIGBEE | zigbee2mqtt/bridge/event | {'type':'device_announce','data':{'friendly_name':'lamp'}}",
                "ESPHOME | pool-node/sensor/power/state | nan",
                "ESPHOME | another-node/status | online"
            })
    void otherTrafficIsIgnoredQuietly(Model model, String topic, String payload) {
        serve(model);
        hear(topic, payload);
        assertEquals(List.of(), events);
        assertSent();
    }

    /** On every topic of every dialect, anything at all is taken or refused, and nothing is switched. */
    @Test
    void noMessageBreaksADialect() {
        List<String> pieces = List.of(
                "{",
                "}",
                "[",
                "]",
                ":",
                ",",
                "'POWER'",
                "'state'",
                "'output'",
                "'id'",
                "'isOn'",
                "'ENERGY'",
                "'Power'",
                "'power'",
                "'watts'",
                "'apower'",
                "null",
                "true",
                "1e999",
                "-1",
                "'ON'",
                "ON",
                "\u0000",
                "99999999999");
        Random random = new Random(1);
        int refused = 0;
        for (Model model : Model.values()) {
            serve(model);
            for (String filter : devices.filters()) {
                for (int i = 0; i < 100; i++) {
                    List<String> words = new ArrayList<>(pieces);
                    Collections.shuffle(words, random);
                    String payload = random.nextBoolean()
                            ? String.join("", words.subList(0, 1 + random.nextInt(6)))
                            : "{" + words.get(0) + ":" + words.get(1) + "}";
                    try {
                        hear(filter.replace("+", model.kind == DeviceKind.TASMOTA ? "RESULT" : "1"), payload);
                    } catch (BadInput e) {
                        refused++;
                    }
                }
            }
        }
        assertTrue(refused > 1000, "refused " + refused);
        assertEquals(
                List.of(),
                sent.stream()
                        .filter(message -> !message.matches(".*(/State\\w*|GetStatus.*| update|/get .*)"))
                        .toList());
    }

    @Test
    void aNewFleetKeepsWhatIsKnownAndDropsWhatIsGone() {
        serve(Model.TASMOTA_OLD);
        order(true, 900);
        hear("stat/pool/RESULT", "{'Command':'Unknown'}");
        devices.serve(List.of(pump, Pump.of("new", 500, Duration.ofHours(1), Window.ofHours(0, 24))));
        sent.clear();
        order(true, 900);
        assertSent("cmnd/pool/POWER1 1", "cmnd/pool/Status 10");

        devices.serve(List.of());
        hear("stat/pool/POWER", "ON");
        assertEquals(List.of(), events);
        assertThrows(BadInput.class, () -> hear("poolshift/pump/new/status", "{'on':true}"));
    }

    @Test
    void tenThousandPumpsNeedAFewFiltersEach() {
        List<Pump> fleet = ExampleFleet.of(10_000, 1, List.of(DeviceKind.values()));
        devices.serve(fleet);
        assertTrue(devices.filters().size() < 3 * fleet.size());
        Pump last = fleet.get(9994);
        hear("stat/" + last.device().address() + "/POWER", "ON");
        assertEquals(List.of(new Input.Status(last.id(), true, null, null, Cause.UNKNOWN)), events);
        devices.connected();
        assertTrue(sent.size() <= 100);
        for (int tick = 0; tick < 100; tick++) {
            devices.tick(tick);
        }
        assertEquals(5000, sent.size(), "each relay that can be asked is, a few at a time");
        assertEquals(3750, Devices.leaseWarnings(fleet).size());
    }

    @ParameterizedTest
    @CsvSource({"LWT,Offline", "LWT,Online", "INFO1,{}"})
    void aTasmotaThatDroppedOffIsNotStartedByTheFallBackToPulseTime(String topic, String payload) {
        serve(Model.TASMOTA_OLD);
        order(true, 900);
        hear("tele/pool/" + topic, payload);
        sent.clear();

        hear("stat/pool/RESULT", "{'Command':'Unknown'}");

        assertSent();
    }

    @Test
    void aZigbeePlugGetsItsTimerOnceItHasStarted() {
        serve(Model.ZIGBEE_NO_TIMER);
        order(true, 900);
        assertSent("zigbee2mqtt/plug/set {'state':'ON'}");

        nowMs += 3000;
        hear("zigbee2mqtt/plug", "{'state':'ON'}");

        assertSent("zigbee2mqtt/plug/set {'state':'ON'}", "zigbee2mqtt/plug/set {'state':'ON','on_time':897}");
    }

    @Test
    void aZigbeePlugThatItsStartResetsGetsNoSecondOn() {
        serve(Model.ZIGBEE_NO_TIMER);
        order(true, 900);

        hear("zigbee2mqtt/bridge/event", "{'type':'device_announce','data':{'friendly_name':'plug'}}");
        hear("zigbee2mqtt/plug", "{'state':'ON'}");

        assertSent("zigbee2mqtt/plug/set {'state':'ON'}", "zigbee2mqtt/plug/get {'state':''}");
    }

    private void serve(Model model) {
        pump = model.pump(10, 14);
        devices.serve(List.of(pump));
    }

    private void order(boolean on, long leaseS) {
        devices.send(
                new Command(pump, on, 1, leaseS, OffsetDateTime.parse("2024-06-21T10:00Z"), null, false, false), nowMs);
    }

    private void hear(String topic, String payload) {
        devices.receive(Message.of(topic, payload.replace('\'', '"')), nowMs);
    }

    private void assertSent(String... messages) {
        assertEquals(
                List.of(messages),
                sent.stream().map(text -> text.replace('"', '\'')).toList());
    }

    private static Input status(boolean on, Cause cause) {
        return new Input.Status("p", on, null, null, cause);
    }
}
