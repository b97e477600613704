package poolshift.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Input;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.wire.Message;
import poolshift.wire.OrderPayloads;

class HomeAssistantTest {
    private static final String DEVICES = "homeassistant/device/";
    private static final String FLEET = "p__fleet/config";
    private static final String A = "p__pump__a/config";
    private static final String B = "p__pump__b/config";

    private final Noticeboard board = new Noticeboard().fleet("a", "b").start("p", 2);

    @Test
    void everyComponentReadsAFieldThatItsTopicHas() {
        board.show();

        assertThat(board.under(DEVICES)).containsExactly(FLEET, A, B);
        for (String device : List.of(FLEET, A)) {
            JsonNode config = board.json(DEVICES + device);
            JsonNode state = board.json(config.path("state_topic").asText());
            assertThat(config.at("/origin/name").asText()).isEqualTo("Poolshift");
            assertThat(config.at("/availability/0/topic").asText()).isEqualTo("p/state/online");
            assertThat(config.path("components"))
                    .allMatch(component -> component.hasNonNull("platform") && component.hasNonNull("unique_id"));
            assertThat(Pattern.compile("value_json\\.(\\w+)")
                            .matcher(config.toString())
                            .results())
                    .hasSizeGreaterThan(10)
                    .allMatch(field -> state.has(field.group(1)));
        }
        assertThat(board.json(DEVICES + A).at("/device/via_device"))
                .isEqualTo(board.json(DEVICES + FLEET).at("/device/identifiers/0"));
    }

    @Test
    void itsControlsSendOrdersThatTheGatewayReads() {
        board.show();
        JsonNode fleet = board.json(DEVICES + FLEET).path("components");
        JsonNode pump = board.json(DEVICES + A).path("components");

        assertThat(fleet.findValuesAsText("command_topic"))
                .containsExactly("p/control/limit", "p/control/limit", "p/control/event/limit");
        assertThat(pump.findValuesAsText("command_topic")).containsExactly("p/control/pump/a", "p/control/pump/a");
        assertThat(OrderPayloads.limit(
                        "", fleet.at("/lift_limit/payload_press").asText().getBytes(UTF_8)))
                .isInstanceOf(Input.LiftLimit.class);
        assertThat(pump.at("/mode/options"))
                .hasSize(5)
                .contains(pump.at("/auto/payload_press"))
                .allMatch(mode -> OrderPayloads.mode("", "a", mode.asText().getBytes(UTF_8), ZoneOffset.UTC)
                        instanceof Input.SetMode);
    }

    @Test
    void idsDoNotCollideBetweenPumpsOrPrefixes() {
        List<String> prefixes = List.of("p", "p/q", "p_q", "p q", "p__pump__a", "pö", "pü");
        String[] ids = {"a", "A", "a.b", "a_b", "a-b", "a_2eb", "a__on", "fleet", "a__fleet"};
        prefixes.forEach(prefix -> board.fleet(ids).start(prefix, 200).show());

        assertThat(board.under(DEVICES))
                .hasSize(prefixes.size() * (ids.length + 1))
                .allMatch(topic -> topic.matches("[a-zA-Z0-9_-]+/config"));
        List<String> uniqueIds = new ArrayList<>();
        board.under(DEVICES).forEach(device -> board.json(DEVICES + device).findValuesAsText("unique_id", uniqueIds));
        assertThat(uniqueIds).isNotEmpty().doesNotHaveDuplicates();
    }

    @Test
    void aNewNameIsAnnouncedAsTextAndEntersNoTemplate() {
        board.show();
        String name = "<script>\"{{ 7 * 7 }}\" a/b#";
        Pump a = board.pumps.get(0).pump();
        Pump renamed = new Pump(
                "a",
                name,
                a.powerW(),
                a.minRun(),
                a.maxRun(),
                a.window(),
                a.limits(),
                a.device(),
                true,
                true,
                Group.FLEET);
        board.pumps = List.of(Noticeboard.view(renamed, false), board.pumps.get(1));

        assertThat(board.show()).containsExactlyInAnyOrder("p/state/pump/a", DEVICES + A);
        assertThat(board.json(DEVICES + A).at("/device/name").asText()).isEqualTo(name);
        assertThat(board.json(DEVICES + A).path("components").toString()).doesNotContain("script");
    }

    @Test
    void allIsAnnouncedAgainWhenHomeAssistantOrTheBrokerComesBack() {
        board.show();
        board.hear(Message.of("homeassistant/status", "offline"));
        assertThat(board.show()).isEmpty();

        board.hear(Message.of("homeassistant/status", "online"));
        assertThat(board.show()).contains(DEVICES + FLEET, DEVICES + A, DEVICES + B);

        Map<String, String> before = Map.copyOf(board.retained);
        board.retained.clear();
        board.reconnect().show();
        assertThat(board.retained).isEqualTo(before);
    }

    @Test
    void aPumpThatLeavesIsWithdrawnBeforeItsStateIsCleared() {
        board.show();

        assertThat(board.fleet("a").show()).containsSubsequence(DEVICES + B, "p/state/pump/b");
        assertThat(board.under(DEVICES)).containsExactly(FLEET, A);
    }

    @Test
    void pumpsAreWithdrawnWhileTheFleetIsTooLarge() {
        board.show();
        board.fleet("a", "b", "c").show();
        assertThat(board.under(DEVICES)).containsExactly(FLEET);

        board.fleet("a", "b").show();
        assertThat(board.under(DEVICES)).containsExactly(FLEET, A, B);
    }

    @Test
    void aNarrowerSettingWithdrawsTheRestWhereverTheConnectionBreaks() {
        for (int setting : new int[] {0, -1}) {
            for (int delivered = 0; delivered < 30; delivered++) {
                board.fleet("a", "b").start("p", 2).show();
                board.fleet("a").start("p", setting, "a", "b").queue().deliver(delivered);
                board.start("p", setting, "a", "b").show();

                assertThat(board.under(DEVICES)).isEqualTo(setting == 0 ? List.of(FLEET) : List.of());
            }
        }
    }

    @Test
    void withNothingToWithdrawAGatewayThatIsSetToOffSaysNothing() {
        board.start("p", -1, "a", "gone");
        board.hear(Message.of("homeassistant/status", "online"));

        assertThat(board.show()).isNotEmpty().allMatch(topic -> topic.startsWith("p/state/"));
    }

    @Test
    void theButtonCancelsTheEventThatIsShownAndThatIsNoStandingLimitWhileThereIsAnother() {
        EventRecord peak = Noticeboard.event("peak", 60, EventRecord.State.SCHEDULED, 0);
        GridEvent standing =
                Noticeboard.event("rating", 0, EventRecord.State.ACTIVE, 0).event();
        EventRecord rating = Noticeboard.record(standing.between(0, GridEvent.OPEN_END), EventRecord.State.ACTIVE, 0);
        board.show();

        for (List<EventRecord> events : List.of(List.of(rating, peak), List.of(rating))) {
            board.events = events;
            board.show();

            String id = events.size() == 2 ? "peak" : "rating";
            JsonNode button = board.json(DEVICES + FLEET).at("/components/cancel_event");
            assertThat(board.retained).containsEntry("p/state/fleet/event", id);
            assertThat(button.path("command_topic").asText()).isEqualTo("p/control/event/" + id);
            assertThat(OrderPayloads.event(
                            "", id, button.path("payload_press").asText().getBytes(UTF_8), ZoneOffset.UTC))
                    .isEqualTo(new Input.CancelEvent("", id));
        }
    }

    @Test
    void groupsAreAnnouncedThoughThePumpsAreTooManyAndWithdrawnWhenTheyGo() {
        String feeder = "p__group__north_2ff_207/config";
        board.fleet("a", "b", "c").groups("north", "north/f 7").show();
        assertThat(board.under(DEVICES)).containsExactly(FLEET, "p__group__north/config", feeder);
        JsonNode config = board.json(DEVICES + feeder);
        assertThat(board.json(config.path("state_topic").asText()).fieldNames())
                .toIterable()
                .containsAll(config.path("components").properties().stream()
                        .map(Map.Entry::getKey)
                        .toList());

        assertThat(board.groups("north").show()).containsSubsequence(DEVICES + feeder, "p/state/group/north/f 7");
        assertThat(board.under(DEVICES)).containsExactly(FLEET, "p__group__north/config");

        board.formerGroups = List.of(new Group("north"));
        board.groups("south").start("p", 2).show();
        assertThat(board.under(DEVICES)).containsExactly(FLEET, "p__group__south/config");
        board.start("p", -1).show();
        assertThat(board.under(DEVICES)).isEmpty();
    }
}
