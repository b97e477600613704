package poolshift.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.control.Controller;
import poolshift.control.Rig;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.Moment;
import poolshift.control.api.SavedState;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.plan.Policy;
import poolshift.security.BrokerLogin;
import poolshift.wire.Json;
import poolshift.wire.Message;

class HandoverTest {
    private static final MqttSettings SETTINGS =
            new MqttSettings(BrokerLogin.anonymous("tcp://127.0.0.1"), "x", "z", 0);
    private static final String PUMP = "x/state/pump/p";
    private static final String FLEET = "x/state/fleet";
    private static final Input.Order SERVICE = new Input.SetMode(PUMP, "p", Mode.SERVICE, null);

    private static final Moment NOW =
            new Moment(Instant.parse("2024-06-21T10:00:00Z").toEpochMilli(), 0);

    private final Controller controller = new Controller(
            Rig.settings(ZoneOffset.UTC, 15, Policy.EDP_PLUS, 1),
            List.of(Pump.of("p", 1000, Duration.ofHours(2), Window.ofHours(20, 23))),
            SavedState.BLANK,
            NOW);

    @TempDir
    Path data;

    private Handover handover;

    @BeforeEach
    void start() {
        controller.step(List.of(), NOW);
        handover = new Handover(SETTINGS, new Authorship(data, 0));
    }

    private OffsetDateTime in(int minutes) {
        return controller.snapshot().time().plusMinutes(minutes);
    }

    private void hear(String topic, String state) {
        String json =
                state.replace('\'', '"').replace("SOON", in(30).toString()).replace("PAST", in(-1).toString());
        assertThat(handover.receive(Message.retained(topic, json))).isTrue();
    }

    private List<Input.Order> orders() {
        return handover.takeOrders(controller.snapshot());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            textBlock =
                    """
            {'mode':'service','reason':'service'}                          | SERVICE |
            {'mode':'auto','reason':'dry-run'}                             | SERVICE |
            {'reason':'local','next_change':'SOON','held':{'dry_run':true}} | SERVICE |
            {'mode':'off','reason':'override','mode_until':'SOON'}         | OFF     | PT30M
            {'mode':'auto','reason':'local','next_change':'SOON'}          | OFF     | PT30M
                    {'mode':'opt-out','mode_until':'SOON'}                         | OPT_OUT | PT30M
                    {'mode':'opt-out','mode_until':null}                           | OPT_OUT |
            """)
    void eachKindOfHoldBecomesAnOrder(String state, Mode mode, Duration length) {
        hear(PUMP, state);

        assertThat(orders()).containsExactly(new Input.SetMode(PUMP, "p", mode, length));
        assertThat(orders()).isEmpty();
    }

    @Test
    void whatHasEndedOrWouldStartAPumpIsNotTakenOver() {
        hear(PUMP, "{'mode':'off','mode_until':'PAST'}");
        hear(FLEET, "{'limit_kw':1,'limit_until':'PAST'}");
        assertThat(orders()).isEmpty();

        hear(PUMP, "{'mode':'service'}");
        hear(PUMP, "{'mode':'on','mode_until':'SOON'}");
        assertThat(orders()).isEmpty();
    }

    @Test
    void ofTwoLimitsItTakesTheLowerPowerAndTheLaterEnd() {
        controller.step(List.of(new Input.SetLimit("test", 5, Duration.ofHours(1))), NOW);
        hear(FLEET, "{'limit_kw':2,'limit_until':'SOON'}");

        assertThat(orders()).containsExactly(new Input.SetLimit("x/state/events", 2, Duration.ofHours(1)));
    }

    @Test
    void itsOwnHoldEndsOnlyIfTheOtherWasSeenToReleaseIt() {
        controller.step(List.of(SERVICE), NOW);
        hear(PUMP, "{'mode':'auto'}");
        assertThat(orders()).isEmpty();

        hear(PUMP, "{'mode':'service'}");
        hear(PUMP, "{'mode':'auto'}");
        assertThat(orders()).containsExactly(new Input.SetMode(PUMP, "p", Mode.AUTO, null));

        hear(PUMP, "{'mode':'service'}");
        handover.ordered(SERVICE);
        hear(PUMP, "{'mode':'auto'}");
        assertThat(orders()).isEmpty();
    }

    @Test
    void itsOwnStaleStateCountsOnlyIfItsStoreIsOlderStill() {
        Authorship earlier = new Authorship(data, 0);
        earlier.record();
        var state = Json.newObject().put("mode", "service");
        earlier.sign(state, in(-10));

        handover =
                new Handover(SETTINGS, new Authorship(data, in(-5).toInstant().toEpochMilli()));
        hear(PUMP, state.toString());
        assertThat(orders()).isEmpty();

        handover =
                new Handover(SETTINGS, new Authorship(data, in(-15).toInstant().toEpochMilli()));
        hear(PUMP, state.toString());
        assertThat(orders()).containsExactly(SERVICE);
    }

    @Test
    void anOptOutEndsNoHoldOfItsOwnAndEndsIfTheOtherWasSeenToEndIt() {
        controller.step(List.of(new Input.SetMode(PUMP, "p", Mode.OFF, null)), NOW);
        hear(PUMP, "{'mode':'opt-out'}");
        assertThat(orders()).isEmpty();

        controller.step(List.of(new Input.SetMode(PUMP, "p", Mode.OPT_OUT, null)), NOW);
        hear(PUMP, "{'mode':'opt-out'}");
        assertThat(orders()).isEmpty();
        hear(PUMP, "{'mode':'opt-out'}");
        hear(PUMP, "{'mode':'auto'}");
        assertThat(orders()).containsExactly(new Input.SetMode(PUMP, "p", Mode.AUTO, null));
    }

    @Test
    void theLimitInTheFleetsStateIsNoEmergencyIfTheOtherListsItsEvents() {
        hear(FLEET, "{'limit_kw':2,'limit_until':'SOON','events':1}");
        assertThat(orders()).isEmpty();
    }
}
