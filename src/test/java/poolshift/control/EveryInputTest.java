package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Alert;
import poolshift.control.api.DeviceHold;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.Moment;
import poolshift.control.api.Reply;
import poolshift.control.api.SavedState;
import poolshift.model.EventTerms;
import poolshift.model.Forecast;

/** Java 17 cannot check that a chain of {@code instanceof} names every kind of a sealed type, so this does. */
class EveryInputTest {
    @Test
    void theControllerTakesEveryKindOfInput() {
        Rig rig = Rig.sunny("11:00");
        List<Input> samples = List.of(
                new Input.Status("a", true, null, null, Input.Cause.UNKNOWN),
                new Input.Power("a", 1000),
                new Input.HeldByDevice("a", DeviceHold.SPA),
                new Input.Garbled("a", "it is no JSON"),
                new Input.Remembered("a", true),
                new Input.Presence("a", true),
                new Input.BrokerLink(true),
                new Input.ForecastReceived(Forecast.EMPTY, "test"),
                new Input.ForecastRefused("east", "it is an HTML page", "test"),
                new Input.ForecastEnded("east", "test"),
                new Input.ForecastFeeds(Map.of()),
                new Input.Generation(1),
                new Input.Temperature(20),
                new Input.FleetChanged(List.of(Rig.pump("a", 4, 8, 18))),
                new Input.Trouble(Alert.Kind.STORE, null),
                rig.lastPlanRequest.solve(),
                new Input.PlanFailed(rig.lastPlanRequest, "it broke a window"),
                new Input.SetMode("test", "a", Mode.AUTO, null),
                new Input.SetLimit("test", 5, null),
                new Input.PreviewEvent("test", EventTerms.ofLimit(5, Duration.ofHours(1))),
                new Input.SetEvent("test", EventTerms.ofLimit(5, Duration.ofHours(1))),
                new Input.CancelEvent("test", "limit"),
                new Input.LiftLimit("test"),
                new Input.Unreadable("test", "it is no JSON"));

        assertThat(samples.stream().<Class<?>>map(Input::getClass))
                .containsExactlyInAnyOrderElementsOf(kindsOf(Input.class).toList());
        samples.forEach(rig::send);
        assertThat(rig.notebook.audit).extracting(Reply::accepted).containsExactly(true, true, true, true, true, false);
    }

    /** No class can be added to a sealed type from here, but null too is an instance of none. */
    @Test
    void anInputOfNoKnownKindIsNotDroppedInSilence() {
        Controller controller = new Controller(Rig.at("06:00").settings, List.of(), SavedState.BLANK, new Moment(0, 0));

        assertThatIllegalArgumentException()
                .isThrownBy(() -> controller.step(Arrays.asList((Input) null), new Moment(1, 1)));
    }

    @Test
    void anOrderOfNoKnownKindDoesNotLiftTheLimit() {
        ControlState control = new ControlState(Rig.at("06:00").settings, SavedState.BLANK, 0, interval -> {});
        OrderHandler orders = new OrderHandler(control);
        orders.carryOut(new Input.SetLimit("test", 5, null), 0);

        assertThatIllegalArgumentException().isThrownBy(() -> orders.carryOut(null, 0));
        assertThat(control.grid.open()).hasSize(1);
    }

    private static Stream<Class<?>> kindsOf(Class<?> type) {
        return type.isSealed()
                ? Arrays.stream(type.getPermittedSubclasses()).flatMap(EveryInputTest::kindsOf)
                : Stream.of(type);
    }
}
