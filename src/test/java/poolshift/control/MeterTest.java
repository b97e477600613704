package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.Alert;
import poolshift.control.api.Mode;
import poolshift.control.api.Reason;
import poolshift.model.Group;
import poolshift.model.Pump;

/** A meter's hint counts only once it has lasted. The pump is rated at 1 kW. */
class MeterTest {
    @Test
    void powerThatSinksOverTenMinutesIsADryRunHoweverOftenItIsRead() {
        Rig rig = Rig.sunny("11:00");
        for (int reading = 0; reading <= 200; reading++) {
            rig.pass(2 * SECOND).pump("a").reads(1000 - 550.0 * reading / 200);
        }

        assertThat(rig.view("a").reason()).isEqualTo(Reason.DRY_RUN);
    }

    @Tag("slow")
    @Test
    void aFilterThatClogsOverWeeksIsNoDryRun() {
        Rig rig = Rig.sunny("09:00");
        for (int day = 0; day < 40; day++) {
            rig.pump("a").watts = 1000 - 10.0 * day;
            rig.until("23:00").until("09:00");
        }

        assertThat(rig.pump("a").hours()).isCloseTo(160, within(1.0));
    }

    @Test
    void aMeterThatReadsHighForAnHourMakesNoSoundReadingLookDry() {
        Rig rig = Rig.sunny("10:30");
        for (int minute = 0; minute < 60; minute++) {
            rig.pass(MINUTE).pump("a").reads(1390);
        }
        rig.pump("a").reads(900);

        assertThat(rig.pass(30 * MINUTE).pump("a").on).isTrue();
    }

    @Test
    void aFirstReadingThatWasLowIsOutgrown() {
        Rig rig = Rig.sunny("09:00");
        rig.pump("a").watts = 600.0;
        rig.until("10:10").pump("a").reads(1000);
        rig.until("13:00").pump("a").reads(600);

        assertThat(rig.pass(5 * MINUTE).view("a").reason()).isEqualTo(Reason.DRY_RUN);
    }

    @Test
    void aMeterThatShowsNothingForAMomentCostsNoHoursAndRaisesNoAlert() {
        Rig rig = Rig.at("06:00", pump("a", 2, 8, 18)).sun(10, 12, 1).until("08:00");
        while (rig.nowMs() < rig.today("19:00")) {
            rig.pass(5 * MINUTE).pump("a").reads(0);
            assertThat(rig.alerts()).isEmpty();
            rig.pump("a").watts = 1000.0;
        }

        assertThat(rig.pump("a").hours()).isCloseTo(2, within(0.03));
    }

    @Test
    void aMeterThatShowsPowerForAMomentCountsNoHoursAndKeepsItsAlert() {
        Rig rig = Rig.sunny("09:00");
        rig.pump("a").watts = 0.0;
        rig.until("10:10");
        for (int blip = 0; blip < 12; blip++) {
            rig.pass(5 * MINUTE).pump("a").reads(1000);
            assertThat(rig.alerts()).containsExactly("no-power a");
            rig.pump("a").watts = 0.0;
        }

        assertThat(rig.view("a").hoursDone()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPumpThatOnlyPowersItsElectronicsIsNotFiltering(boolean dryRunStop) {
        Pump row = pump("a", 4, 8, 18);
        Rig rig = Rig.at(
                "06:00",
                new Pump(
                        "a",
                        "a",
                        1000,
                        row.minRun(),
                        row.maxRun(),
                        row.window(),
                        row.limits(),
                        row.device(),
                        true,
                        dryRunStop,
                        Group.FLEET));
        rig.sun(10, 14, 1).pump("a").watts = 15.0;

        assertThat(rig.until("11:00").view("a").hoursDone()).isZero();
        assertThat(rig.alerts()).containsExactly("no-power a");
    }

    @Test
    void timeWithoutPowerIsStruckOutFromItsFirstReadingAndMadeUp() {
        Rig rig = Rig.sunny("11:00");
        rig.pump("a").reads(0);
        assertThat(rig.until("11:30").view("a").hoursDone()).isCloseTo(1, within(0.015));
        rig.pump("a").reads(1000);

        assertThat(rig.until("12:00").view("a").hoursDone()).isCloseTo(1.5, within(0.015));
        assertThat(rig.alerts()).isEmpty();
    }

    @Test
    void aWeldedRelayRaisesAnAlertAndItsLoadCountsAlsoAgainstALimit() {
        Rig rig = Rig.at("06:00", pump("a", 1, 8, 10), pump("b", 4, 8, 18)).sun(10, 14, 1);
        rig.pump("a").wattsWhileOff = 1000;

        assertThat(rig.until("10:30").alerts()).containsExactly("not-obeying a");
        assertThat(rig.alert(Alert.Kind.NOT_OBEYING)).contains("draws 1000 W");
        assertThat(rig.snapshot().fleet().loadKw()).isEqualTo(2);
        assertThat(rig.limit(1.5, 60).pump("b").on).isFalse();
        rig.pump("a").wattsWhileOff = 0;
        assertThat(rig.until("11:05").alerts()).isEmpty();
        assertThat(rig.pump("b").on).isTrue();
    }

    @Test
    void aCachedReadingBesideAnOffIsNoWeld() {
        Rig rig = Rig.sunny("11:00");
        rig.pump("a").wattsWhileOff = 1000;
        rig.order("a", Mode.OFF).pump("a").wattsWhileOff = 0;

        for (int minute = 0; minute < 5; minute++) {
            assertThat(rig.pass(MINUTE).alerts()).isEmpty();
            assertThat(rig.snapshot().fleet().loadKw()).isZero();
        }
    }
}
