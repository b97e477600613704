package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.feeder;
import static poolshift.control.Rig.pump;
import static poolshift.control.Rig.pumps;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.Alert;
import poolshift.control.api.GroupView;
import poolshift.control.api.Input;
import poolshift.control.api.PumpView;
import poolshift.control.api.Snapshot;
import poolshift.model.EventTerms;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.plan.Policy;

/** A limit holds by what the pumps really draw. All are rated 1 kW, and the sun shines from 14:00 to 18:00. */
class EventLimitsTest {

    private static Rig afternoon(List<Pump> fleet) {
        return Rig.at("05:00", fleet).sun(14, 18, fleet.size());
    }

    private static Rig twoFeeders() {
        return afternoon(Stream.of("north/f1", "north/f2", "south")
                .flatMap(group -> feeder(group, 8, 4, 6, 23).stream())
                .toList());
    }

    @ParameterizedTest
    @CsvSource({"16:00, 19:00, 0", "16:07, 17:52, 3"})
    void oneThatIsKnownAheadHoldsFromItsFirstInstantAndCostsNoHours(String from, String until, double kw) {
        Rig rig = twoFeeders();
        rig.event(rig.shed("peak", "north", from, until, kw)).until("23:59");
        assertThat(rig.peakKw("north", from, until)).isEqualTo(kw);
        assertThat(rig.peakKw("south", from, until)).isEqualTo(8);
        assertThat(rig.shortToday()).isEmpty();
    }

    @Test
    void whereLimitsOverlapEachHolds() {
        Rig rig = twoFeeders();
        rig.event(rig.shed("area", "north", "14:00", "17:00", 9))
                .event(rig.shed("feeder", "north/f1", "15:00", "18:00", 2))
                .event(rig.shed("all", "", "16:00", "16:30", 5))
                .until("23:59");
        assertThat(rig.peakKw("north", "14:00", "17:00")).isEqualTo(9);
        assertThat(rig.peakKw("north/f1", "15:00", "18:00")).isEqualTo(2);
        assertThat(rig.peakKw("", "16:00", "16:30")).isEqualTo(5);
        assertThat(rig.shortToday()).isEmpty();
    }

    /** At this speed a message takes 18 s, and a stop for a limit comes 79 s early. */
    @Test
    void onAFastClockThePlanAllowsForWhatARunLosesAtItsEnds() {
        Rig rig = new Rig(
                Rig.settings(Rig.LOS_ANGELES, 15, Policy.EDP_PLUS, 180), "2024-06-21T05:00", pumps(10, 4, 6, 19));
        rig.latencyRealMs = 100;
        rig.start()
                .sun(12, 19, 10)
                .event(rig.shed("peak", "", "16:00", "19:00", 0))
                .until("23:00");
        assertThat(rig.peakKw("", "16:00", "19:00")).isZero();
        rig.pumps().forEach(pump -> assertThat(pump.hours()).isCloseTo(4, within(0.01)));
    }

    @Test
    void aRunThatMustStopEarlyStartsAsMuchEarlier() {
        Rig rig = Rig.at("05:00", pumps(10, 4, 6, 19)).sun(12, 16, 10);
        rig.event(rig.shed("peak", "", "16:00", "19:00", 0)).until("23:00");
        rig.pumps().forEach(pump -> assertThat(pump.hours() * HOUR).isCloseTo(4 * HOUR, within(2.0 * SECOND)));
    }

    @Test
    void pumpsMakeWayOneByOne() {
        Rig rig = afternoon(pumps(20, 4, 14, 23));
        rig.event(rig.shed("peak", "", "16:00", "19:00", 0)).until("16:01");
        List<Long> stopsS = rig.pumps().stream()
                .map(pump -> (pump.lastSwitchMs() - rig.today("16:00")) / SECOND)
                .toList();
        assertThat(stopsS).allMatch(second -> second >= -55 && second <= -9);
        assertThat(Set.copyOf(stopsS)).hasSizeGreaterThan(10);
    }

    @Test
    void itHoldsThoughTheGatewayDiesMinutesAfterHearingOfIt() {
        Rig rig = afternoon(pumps(10, 4, 14, 23)).until("15:20");
        rig.event(rig.shed("peak", "", "16:00", "19:00", 3)).pass(MINUTE).kill().until("19:00");
        assertThat(rig.peakKw("", "15:50", "15:59")).isEqualTo(10);
        assertThat(rig.peakKw("", "16:00", "19:00")).isLessThanOrEqualTo(3);
    }

    @Test
    void itHoldsAcrossARestartInItsMidst() {
        Rig rig = afternoon(pumps(10, 4, 14, 19));
        rig.event(rig.shed("peak", "", "16:00", "19:00", 3))
                .until("16:40")
                .kill()
                .until("16:50")
                .start()
                .until("19:00");
        assertThat(rig.peakKw("", "16:00", "19:00")).isEqualTo(3);
        assertThat(rig.peakKw("", "18:00", "19:00")).isEqualTo(3);
    }

    @Test
    void aPumpThatWentOutOfReachOnAnOlderLeaseUsesUpRoomUntilThatEnds() {
        Rig rig = afternoon(pumps(6, 4, 14, 23)).until("15:00");
        rig.pump("p0").reachable = false;
        rig.until("15:20").event(rig.shed("peak", "", "16:00", "19:00", 2)).until("17:00");
        assertThat(rig.pump("p0").on).isTrue();
        assertThat(rig.until("19:00").peakKw("", "16:00", "19:00")).isEqualTo(2);
        assertThat(rig.report("peak").report().pumpsUnreached()).isEqualTo(1);
    }

    @Test
    void pumpsThatDrawMoreThanTheyAreRatedCountForWhatTheyDraw() {
        Rig rig = afternoon(pumps(10, 4, 14, 23));
        rig.pumps().forEach(pump -> pump.watts = 1300.0);
        rig.event(rig.shed("peak", "", "16:00", "18:00", 6)).until("23:59");
        assertThat(rig.peakKw("", "16:00", "18:00")).isEqualTo(5.2);
        assertThat(rig.shortToday()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void neitherARestartNorAWildReadingMakesAMotorCountForLessThanItDraws(boolean restarts) {
        Rig rig = afternoon(pumps(1, 4, 14, 23));
        rig.pump("p0").watts = 2000.0;
        rig.until("14:30").pump("p0").reads(restarts ? 2000 : 20_000);
        rig.pass(Rig.SECOND).event(rig.shed("peak", "", "14:00", "18:00", 1.5));
        assertThat(rig.running()).isZero();

        (restarts ? rig.until("14:40").restart() : rig).until("18:00");

        assertThat(rig.peakKw("", "14:31", "18:00")).isZero();
    }

    @Test
    void onePumpThatDrawsTooMuchPutsNoOtherAtRisk() {
        Rig rig = afternoon(List.of(pump("a", 1, 14, 23), pump("b", 2, 16, 18)));
        rig.pump("a").watts = 2500.0;
        assertThat(rig.until("15:50")
                        .event(rig.shed("peak", "", "16:00", "18:00", 1))
                        .alerts())
                .isEmpty();
    }

    @Test
    void theScatterOfMetersShedsNobodyFromALimitThatRatedPumpsFillExactly() {
        Rig rig = afternoon(pumps(4, 4, 14, 18));
        rig.pump("p0").watts = 1040.0;
        assertThat(rig.event(rig.shed("peak", "", "16:00", "18:00", 4))
                        .until("17:00")
                        .running())
                .isEqualTo(4);
    }

    @Test
    void aMeterInTheWrongUnitShedsNobody() {
        Rig rig = afternoon(pumps(4, 4, 14, 18));
        rig.pump("p0").watts = 1e6;
        assertThat(rig.event(rig.shed("peak", "", "16:00", "18:00", 4))
                        .until("17:00")
                        .running())
                .isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void pumpsComeBackSpreadOverTheReturnTimeEvenIfTheGatewayRestartsInIt(boolean cancelled) {
        Rig rig = afternoon(pumps(20, 4, 14, 18)).until("14:30");
        rig.event(new EventTerms(
                "peak",
                null,
                Instant.ofEpochMilli(rig.today(cancelled ? "17:00" : "16:00")),
                null,
                Group.FLEET,
                0.0,
                null,
                false,
                Duration.ofMinutes(20)));
        rig.until("16:00").send(new Input.CancelEvent("test", "peak"));
        assertThat(rig.until("16:05").running()).isBetween(2L, 8L);
        assertThat(rig.restart().until("16:10").running()).isBetween(7L, 13L);
        assertThat(rig.until("16:21").running()).isEqualTo(20);
    }

    @Test
    void aPoolThatItsTurnAloneWouldMakeShortComesBackAtOnce() {
        Rig rig = afternoon(pumps(10, 2, 16, 21));
        assertThat(rig.event(rig.shed("peak", "", "16:00", "19:00", 0))
                        .until("23:00")
                        .shortToday())
                .isEmpty();
    }

    @Test
    void norDoesOneGoShortThatHasStoppedEarlyAndNeedsAllThatIsLeftOfItsWindow() {
        Rig rig = afternoon(pumps(10, 4, 14, 21));
        assertThat(rig.event(rig.shed("peak", "", "16:00", "19:00", 0))
                        .until("23:00")
                        .shortToday())
                .isEmpty();
    }

    @Test
    void aMotorIsNotStartedForAMomentBeforeALimit() {
        Rig rig = afternoon(List.of(pump("a", 4, 16, 20)));
        assertThat(Scenes.switches(
                        rig.event(rig.shed("peak", "", "16:10", "19:00", 0)).until("18:00"), "a"))
                .isEmpty();
    }

    @Test
    void thePoolsNamedAtRiskAreThoseThatGoShortEachWithItsHours() {
        Rig rig = afternoon(Stream.of(feeder("tight", 12, 4, 13, 19), feeder("wide", 8, 4, 8, 23))
                .flatMap(List::stream)
                .toList());
        rig.event(rig.shed("peak", "", "15:00", "19:00", 4));
        Map<String, Double> named = rig.snapshot().pumps().stream()
                .filter(PumpView::atRisk)
                .collect(Collectors.toMap(view -> view.pump().id(), PumpView::shortHours));
        assertThat(rig.alert(Alert.Kind.AT_RISK)).contains("under the fleet's limit (event peak) by 0.");

        Map<String, Double> wentShort = rig.until("23:59").shortToday();
        assertThat(named.keySet()).hasSize(12).isEqualTo(wentShort.keySet());

        named.forEach((id, hours) -> assertThat(wentShort.get(id)).as(id).isCloseTo(hours, within(0.05)));
        assertThat(wentShort.values().stream().mapToDouble(hours -> hours).sum())
                .isCloseTo(8, within(0.3));
        assertThat(rig.report("peak").report().pumpsShort()).isEqualTo(12);
    }

    @Test
    void thePlannedPowerNeverLiesAboveALimitEvenBeforeThereIsAPlanForIt() {
        Rig rig = Scenes.keepPlan(twoFeeders().until("15:10"));
        Snapshot shown = rig.event(rig.shed("all", "", "15:10", "17:00", 12))
                .event(rig.shed("one", "north/f1", "15:10", "17:00", 2))
                .snapshot();
        assertThat(shown.fleet().plannedKw()).isEqualTo(12);
        assertThat(shown.plan().plannedKw().subList(60, 68)).containsOnly(12.0);
        assertThat(shown.groups())
                .extracting(view -> view.group().path())
                .containsExactly("north", "north/f1", "north/f2", "south");
        GroupView f1 = shown.groups().get(1);
        assertThat(f1.limitKw()).isEqualTo(2);
        assertThat(f1.plannedKw())
                .isEqualTo(f1.loadKw())
                .isEqualTo(f1.pumpsOn())
                .isLessThanOrEqualTo(2);
        assertThat(shown.groups().get(0).pumps()).isEqualTo(16);
    }

    @Test
    void aPumpThatIsMovedIntoALimitedGroupIsShed() {
        Pump[] fleet = {pump("a", 4, 14, 18).withGroup(new Group("north")), pump("b", 4, 14, 18)};
        Rig rig = afternoon(List.of(fleet));
        rig.event(rig.shed("peak", "north", "15:00", "17:00", 0)).until("16:00");
        assertThat(rig.running()).isEqualTo(1);
        assertThat(rig.reload(fleet[0], fleet[1].withGroup(new Group("north/new")))
                        .running())
                .isZero();
        assertThat(rig.until("16:20").view("b").explanation()).isEqualTo("Off to keep north under its limit of 0 kW.");
    }

    @Test
    void aTargetIsFollowedInPlaceOfTheForecast() {
        Rig rig = afternoon(pumps(10, 4, 6, 23));
        rig.event(new EventTerms(
                "soak",
                Instant.ofEpochMilli(rig.today("09:00")),
                null,
                Duration.ofHours(2),
                Group.FLEET,
                null,
                6.0,
                false,
                null));
        assertThat(rig.until("10:05").snapshot().fleet().targetKw()).isEqualTo(6);
        assertThat(rig.running()).isEqualTo(6);
        assertThat(rig.until("12:05").running()).isZero();
    }
}
