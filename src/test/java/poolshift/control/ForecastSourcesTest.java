package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.model.SourceName.PLAIN;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Alert;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Input;
import poolshift.model.Forecast;
import poolshift.model.SourceName;
import poolshift.plan.Policy;

/** Forecasts that add up. Each is flat between two hours of today. */
class ForecastSourcesTest {
    private Rig rig = Rig.at("06:00", Rig.pump("a", 4, 8, 18));

    private void send(String source, int fromHour, int untilHour, double kw) {
        long midnightMs = rig.today("00:00");
        var period = new Forecast.Period(midnightMs + fromHour * HOUR, midnightMs + untilHour * HOUR, kw);
        send(source, List.of(period));
    }

    private void send(String source, List<Forecast.Period> periods) {
        rig.send(new Input.ForecastReceived(source, new Forecast(periods), source, List.of()));
    }

    private void restartWithFeeds(String... sources) {
        Map<String, String> names = Arrays.stream(sources).collect(Collectors.toMap(each -> each, each -> "a file"));
        rig.restart().send(new Input.ForecastFeeds(names));
    }

    private double targetKw(int hour) {
        return rig.snapshot().plan().targetKw().get(4 * hour);
    }

    @Test
    void sourcesAddUpAndANewForecastReplacesOnlyItsOwn() {
        send("east", 8, 14, 1);
        send("west", 12, 18, 2);
        send(PLAIN, 13, 14, 10);
        send("east", 12, 14, 4);

        assertThat(rig.lastReply().message()).endsWith("adds to the plain forecast, forecast/west");
        assertThat(List.of(targetKw(9), targetKw(12), targetKw(13), targetKw(17)))
                .containsExactly(1.0, 6.0, 16.0, 2.0);
        restartWithFeeds();
        send("west", 12, 18, 3);
        assertThat(targetKw(12)).isEqualTo(7);
    }

    @Test
    void anEndedSourceStaysGone() {
        send("east", 8, 18, 1);
        send("west", 8, 18, 2);

        rig.send(new Input.ForecastEnded("west", "test"));
        assertThat(targetKw(12)).isEqualTo(1);
        restartWithFeeds();
        assertThat(targetKw(12)).isEqualTo(1);
        assertThat(rig.send(new Input.ForecastEnded("west", "test")).lastReply().accepted())
                .isFalse();
    }

    @Test
    void aFileThatIsSplitRenamedOrJoinedNeverCountsTwice() {
        restartWithFeeds(PLAIN);
        send(PLAIN, 8, 18, 3);

        restartWithFeeds("#east", "#west");
        send("#east", 8, 18, 1);
        send("#west", 8, 18, 2);
        assertThat(targetKw(12)).isEqualTo(3);

        restartWithFeeds("#east", "#renamed");
        assertThat(targetKw(12)).isEqualTo(1);
        send("#renamed", 8, 18, 2);

        restartWithFeeds(PLAIN);
        send(PLAIN, 8, 18, 3);
        assertThat(targetKw(12)).isEqualTo(3);
    }

    @Test
    void aRemovedFileIsFollowedUntilAnotherSourceComes() {
        restartWithFeeds(PLAIN);
        send(PLAIN, 8, 18, 3);

        restartWithFeeds();
        assertThat(targetKw(12)).isEqualTo(3);
        send("east", 8, 18, 1);
        assertThat(targetKw(12)).isEqualTo(1);
    }

    @Test
    void aSilentSourceIsNamedInAnAlertAndThenForgotten() {
        send("east", 0, 24, 1);
        send("west", 0, 48, 2);
        assertThat(rig.alerts()).isEmpty();

        rig.pass(24 * HOUR);
        assertThat(targetKw(12)).isEqualTo(2);
        assertThat(rig.alert(Alert.Kind.NO_FORECAST)).contains("not covered by forecast/east,");

        rig.kill().pass(8 * 24 * HOUR).start();
        send("west", 0, 24, 2);
        assertThat(rig.notebook.saved().forecasts()).containsOnlyKeys("west");
        assertThat(rig.alert(Alert.Kind.NO_FORECAST)).isEmpty();
    }

    @Test
    void aRefusalStaysInTheAlertUntilItsOwnSourceIsGood() {
        send("east", 0, 24, 1);
        rig.send(new Input.ForecastRefused("east", "it is a web page", "test"));

        send("west", 0, 24, 2);
        assertThat(rig.alert(Alert.Kind.FORECAST)).contains("it is a web page");
        send("east", 0, 24, 1);
        assertThat(rig.alerts()).isEmpty();
    }

    @Test
    void underFitOneRoofMayBeDark() {
        ControlSettings usual = rig.settings;
        ControlSettings fit = new ControlSettings(
                usual.zone(),
                Duration.ofMinutes(15),
                Policy.EDP_PLUS,
                true,
                usual.maxStagger(),
                usual.pace(),
                usual.protection());
        rig = new Rig(fit, "2024-06-21T06:00", Rig.pumps(2, 4, 8, 18)).start();
        send("east", 0, 24, 1);

        send("west", 0, 24, 0);
        assertThat(rig.lastReply().accepted()).isTrue();
        send("east", 0, 24, 0);
        assertThat(rig.lastReply().message()).contains("gives --fit no shape");
    }

    @Test
    void sourcesAreBoundedInNumberAndShareTheirRoom() {
        long fromMs = rig.today("00:00") - 7 * 24 * HOUR;
        for (int source = 0; source < SourceName.MAX_SOURCES - 1; source++) {
            send("roof-" + source, 0, 24, 1);
        }
        send(
                "by-the-minute",
                LongStream.range(0, 20_000)
                        .mapToObj(i -> new Forecast.Period(fromMs + i * MINUTE, fromMs + (i + 1) * MINUTE, 1))
                        .toList());
        send("one-more", 0, 24, 1);

        assertThat(rig.lastReply().message()).contains("limit of 16 named sources");
        assertThat(rig.notebook
                        .saved()
                        .forecasts()
                        .get("by-the-minute")
                        .forecast()
                        .periods())
                .hasSize(100_000 / 16);
        assertThat(Math.round(targetKw(12))).isEqualTo(16);
    }
}
