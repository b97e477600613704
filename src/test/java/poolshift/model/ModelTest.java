package poolshift.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

class ModelTest {
    private static final Duration HOUR = Duration.ofHours(1);
    private static final ZoneId PACIFIC = ZoneId.of("America/Los_Angeles");
    private static final LocalDate SPRING_FORWARD = LocalDate.parse("2024-03-10");

    private static FleetDay day(Window window, int hours, LocalDate date, ZoneId zone) {
        return FleetDay.of(List.of(Pump.of("p", 1000, Duration.ofHours(hours), window)), date, HOUR, zone);
    }

    @Test
    void aWindowIsRoundedInward() {
        Task task = day(Window.ofClock(7 * 60 + 10, 19 * 60 + 50), 8, SPRING_FORWARD, ZoneOffset.UTC)
                .tasks()
                .get(0);

        assertThat(List.of(task.fromSlot(), task.untilSlot())).containsExactly(8, 19);
    }

    @Test
    void aWindowAcrossMidnightLengthensTheHorizon() {
        FleetDay day = day(Window.ofHours(22, 6), 8, SPRING_FORWARD, ZoneOffset.UTC);

        assertThat(day.horizon().slots()).isEqualTo(30);
        assertThat(day.tasks().get(0).fromSlot()).isEqualTo(22);
    }

    @Test
    void hoursThatDoNotFitAShortDayAreCutWithAWarning() {
        FleetDay day = day(Window.ofHours(0, 24), 24, SPRING_FORWARD, PACIFIC);

        assertThat(day.tasks().get(0).minSlots()).isEqualTo(23);
        assertThat(day.warnings()).singleElement().asString().contains("pump p gets 23 h instead of 24 h");
    }

    @Test
    void aWindowThatOpensInTheSkippedHourOpensAsTheClocksJump() {
        assertThat(Window.ofClock(150, 600).opens(SPRING_FORWARD, PACIFIC)).isEqualTo("2024-03-10T10:00:00Z");
    }

    @Test
    void aLastPartialSlotIsLeftOut() {
        ZoneId halfHourChange = ZoneId.of("Australia/Lord_Howe");

        assertThat(day(Window.ofHours(0, 24), 8, LocalDate.parse("2024-04-07"), halfHourChange)
                        .horizon()
                        .slots())
                .isEqualTo(24);
    }

    @Test
    void aNewerForecastReplacesOnlyWhatItCoversAndResamplingKeepsEnergy() {
        Horizon hours = new Horizon(Instant.EPOCH, HOUR, 3, ZoneOffset.UTC);
        Horizon middle = new Horizon(Instant.EPOCH.plusSeconds(1800), HOUR, 1, ZoneOffset.UTC);

        Forecast merged = Forecast.of(hours, 10, 10, 10).overlaidWith(Forecast.of(middle, 30));

        assertThat(merged.meanKw(hours)).containsExactly(20, 20, 10);
        assertThat(merged.energyKwh()).isEqualTo(50);
    }
}
