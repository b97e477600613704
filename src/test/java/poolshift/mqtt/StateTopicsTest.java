package poolshift.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Alert;
import poolshift.control.api.Command;
import poolshift.control.api.EventRecord;
import poolshift.control.api.GroupView;
import poolshift.control.api.Snapshot;
import poolshift.model.Group;

class StateTopicsTest {
    private final Noticeboard board = new Noticeboard().fleet("a", "b").start("p", -1);

    private static List<Alert> alerts(Alert.Kind kind, int count) {
        return IntStream.range(0, count)
                .mapToObj(pump -> new Alert(kind, "p" + pump, Noticeboard.START.toInstant(), "Something is wrong."))
                .toList();
    }

    @Test
    void aBrokerThatLostEverythingGetsItAllAgain() {
        board.lastForecast = new Snapshot.LastForecast(Noticeboard.START, false, "not a forecast");
        board.show();
        Map<String, String> before = Map.copyOf(board.retained);
        assertThat(board.under("p/state/"))
                .contains("fleet", "fleet/load_kw", "plan", "flex", "alerts", "forecast", "pump/a", "pump/b")
                .doesNotContain("fleet/limit_kw");

        board.retained.clear();
        board.reconnect().show();

        assertThat(board.retained).isEqualTo(before);
    }

    @Test
    void onlyWhatHasChangedIsPublishedAndTheTimeOnceAMinute() {
        board.show();
        board.nowMs = 30_000;
        assertThat(board.show()).isEmpty();

        board.loadKw = 1;
        board.pumps = List.of(Noticeboard.view(board.pumps.get(0).pump(), true), board.pumps.get(1));
        assertThat(board.show())
                .containsExactly("p/state/fleet", "p/state/fleet/time", "p/state/fleet/load_kw", "p/state/pump/a");

        board.nowMs = 90_000;
        assertThat(board.show()).containsExactly("p/state/fleet", "p/state/fleet/time");
    }

    @Test
    void aStoredForecastIsShownAfterARestartUntilAnotherComes() {
        board.forecastAgeS = 3600L;
        board.show();
        assertThat(board.json("p/state/forecast").path("accepted").asBoolean()).isTrue();
        assertThat(board.json("p/state/forecast").path("time").asText()).isEqualTo("2024-06-21T09:00:00Z");

        board.lastForecast = new Snapshot.LastForecast(Noticeboard.START, false, "not a forecast");
        board.show();
        assertThat(board.json("p/state/forecast").path("error").asText()).isEqualTo("not a forecast");
    }

    @Test
    void aPumpThatLeavesIsClearedOnceAndMayComeBack() {
        board.show();
        board.fleet("a", "c").show();
        assertThat(board.under("p/state/pump/")).containsExactly("a", "c");
        assertThat(board.show()).isEmpty();

        board.fleet("a", "b").show();
        assertThat(board.under("p/state/pump/")).containsExactly("a", "b");
    }

    @Test
    void aClearingThatWasLostWithTheConnectionIsRepeated() {
        board.show();
        board.fleet("a").queue().reconnect().show();

        assertThat(board.under("p/state/pump/")).containsExactly("a");
    }

    @Test
    void aPumpThatLeftWhileTheGatewayWasDownIsCleared() {
        board.show();
        board.fleet("a").start("p", -1, "a", "b").show();

        assertThat(board.under("p/state/pump/")).containsExactly("a");
    }

    @Test
    void tenThousandPumpsAndTheirAnnouncementsWaitForACommand() {
        board.fleet(IntStream.range(0, 10_000).mapToObj(pump -> "p" + pump).toArray(String[]::new));
        board.start("p", Integer.MAX_VALUE).queue().deliver(100);

        board.outbox.addCommands(
                List.of(new Command(board.pumps.get(0).pump(), true, 1, 60, Noticeboard.START, null, false, false)));
        assertThat(board.deliver(1)).isEmpty();
        assertThat(board.outbox.nextCommand(board.nowMs)).isNotNull();

        board.deliver(Integer.MAX_VALUE);
        assertThat(board.under("p/state/pump/")).hasSize(10_000);
    }

    @Test
    void tenThousandAlertsAreCountedBeyondTheMostPressing() {
        board.alerts = Stream.of(
                        alerts(Alert.Kind.DRY_RUN, 2),
                        alerts(Alert.Kind.AT_RISK, 4998),
                        alerts(Alert.Kind.OFFLINE, 5000))
                .flatMap(List::stream)
                .toList();
        board.show();

        JsonNode shown = board.json("p/state/alerts");
        assertThat(shown).hasSize(StateTopics.MAX_ALERTS + 2);
        assertThat(shown.get(0).path("kind").asText()).isEqualTo("dry-run");
        assertThat(shown.findValuesAsText("more")).containsExactly("4000", "5000");
        assertThat(shown.get(shown.size() - 1).path("kind").asText()).isEqualTo("offline");
        assertThat(board.retained).containsEntry("p/state/fleet/alerts", "10000");
    }

    @Test
    void aLongListOfAlertsIsNotRepeatedAtOnceButItsLastChangeIsNotLost() {
        board.alerts = alerts(Alert.Kind.OFFLINE, 1000);
        board.show();

        board.alerts = List.of();
        board.nowMs = 4000;
        assertThat(board.show()).doesNotContain("p/state/alerts");
        board.nowMs = 5000;
        board.show();
        assertThat(board.json("p/state/alerts")).isEmpty();
    }

    @Test
    void aGroupIsPublishedWhenItChangesAndClearedWhenItGoesEvenAcrossARestart() {
        board.groups("north", "north/feeder 7", "süd").show();
        assertThat(board.retained)
                .containsEntry(
                        "p/state/group/north/feeder 7",
                        "{\"group\":\"north/feeder 7\",\"load_kw\":1.0,\"planned_kw\":2.0,\"limit_kw\":null,\"pumps\":4,\"pumps_on\":3}");

        board.groups = List.of(new GroupView(new Group("north"), 1, 2, 5.0, 4, 3), board.groups.get(2));
        assertThat(board.show()).containsExactly("p/state/group/north", "p/state/group/north/feeder 7");
        assertThat(board.under("p/state/group/")).containsExactly("north", "süd");

        board.formerGroups = List.of(new Group("süd"));
        board.groups("north").start("p", -1).show();
        assertThat(board.under("p/state/group/")).containsExactly("north");
    }

    @Test
    void anEventsTermsArePublishedAtOnceItsReportLessOftenAndItsEndClearsIt() {
        board.show();
        assertThat(board.json("p/state/events")).isEmpty();
        board.events = List.of(Noticeboard.event("peak", 0, EventRecord.State.ACTIVE, 1));
        assertThat(board.show()).contains("p/state/events");

        board.events = List.of(Noticeboard.event("peak", 0, EventRecord.State.ACTIVE, 2));
        board.nowMs = 5000;
        assertThat(board.show()).isEmpty();
        board.nowMs = 11_000;
        assertThat(board.show()).containsExactly("p/state/events");
        assertThat(board.json("p/state/events").at("/0/load_kwh").asDouble()).isEqualTo(2);

        board.events = List.of(
                Noticeboard.event("peak", 0, EventRecord.State.DONE, 2),
                Noticeboard.event("next", 90, EventRecord.State.SCHEDULED, 0));
        board.nowMs += 10;
        board.show();
        assertThat(board.json("p/state/events").findValuesAsText("id")).containsExactly("next");
    }
}
