package poolshift.coap;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.OffsetDateTime;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;
import poolshift.model.Pump;
import poolshift.model.Window;

class CommandOfferTest {
    private static final Pump PUMP = Pump.of("p", 1000, Duration.ofHours(8), Window.ofHours(0, 24));
    private static final OffsetDateTime NOW = OffsetDateTime.parse("2024-06-21T10:00:00Z");
    private static final String ON = "on 7";
    private static final String WITHDRAWN = "off 0";

    private final CommandOffer offer = new CommandOffer(PUMP, () -> NOW);

    @BeforeEach
    void commandOn() {
        offer.replace(new Command(PUMP, true, 7, 3600, NOW, null, false, false));
    }

    private void retry() {
        offer.replace(new Command(PUMP, true, 7, 3600, NOW, null, true, false));
    }

    private String fetch(boolean registers) {
        Command command = offer.fetch(registers);
        return (command.on() ? "on " : "off ") + command.seq();
    }

    private Cause report(boolean on, Long seq, Cause cause) {
        return offer.heard(new Input.Status("p", on, null, seq, cause)).cause();
    }

    @ParameterizedTest
    @EnumSource(names = {"BOOT", "LOCAL", "LEASE", "FALLBACK"})
    void aStopOfThePumpsOwnWithdrawsAnUnconfirmedOnUntilItsRetry(Cause cause) {
        fetch(false);
        report(false, null, cause);
        assertThat(fetch(false)).isEqualTo(WITHDRAWN);

        retry();
        assertThat(fetch(false)).isEqualTo(ON);
    }

    @Test
    void aStopWithNoCauseWithdrawsAConfirmedOn() {
        report(true, 7L, Cause.COMMAND);
        report(false, 7L, Cause.UNKNOWN);

        assertThat(fetch(false)).isEqualTo(WITHDRAWN);
    }

    @Test
    void aPumpThatObservesAnewWithoutHavingAnsweredIsTakenToHaveBeenReset() {
        assertThat(fetch(true)).isEqualTo(ON);

        assertThat(fetch(true)).isEqualTo(WITHDRAWN);
        assertThat(report(false, 0L, Cause.COMMAND)).isEqualTo(Cause.BOOT);
    }

    @Test
    void aPumpThatIsResetBeforeItCanSayAnythingGetsOneRetry() {
        fetch(true);
        fetch(true);
        retry();
        assertThat(fetch(false)).isEqualTo(ON);

        fetch(true);
        retry();
        assertThat(fetch(false)).isEqualTo(WITHDRAWN);
    }

    @Test
    void aPumpThatPollsKeepsGettingItsOn() {
        fetch(false);
        report(false, 6L, Cause.UNKNOWN);

        assertThat(fetch(false)).isEqualTo(ON);
    }

    @Test
    void aPumpThatMissedItsOnBehindANatGetsTheRetry() {
        fetch(false);
        fetch(true);
        assertThat(report(false, 6L, Cause.COMMAND)).isEqualTo(Cause.COMMAND);

        retry();
        assertThat(fetch(false)).isEqualTo(ON);
    }

    @Test
    void aRunningPumpThatObservesAnewGetsItsRenewal() {
        fetch(false);
        fetch(true);
        report(true, 6L, Cause.COMMAND);
        assertThat(fetch(false)).isEqualTo(ON);

        report(true, 7L, Cause.COMMAND);
        assertThat(fetch(true)).isEqualTo(ON);
    }
}
