package poolshift.cli.analyse;

import static poolshift.model.Figures.count;
import static poolshift.model.Figures.plain;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import poolshift.cli.option.CalendarOptions;
import poolshift.cli.option.ForecastOptions;
import poolshift.cli.option.PolicyConverter;
import poolshift.cli.option.ReservePriceOptions;
import poolshift.cli.option.TypedDay;
import poolshift.cli.output.Output;
import poolshift.fleet.FleetFile;
import poolshift.forecast.ForecastReader;
import poolshift.forecast.ForecastReading;
import poolshift.model.BadInput;
import poolshift.model.Pump;
import poolshift.plan.Policy;
import poolshift.replay.Recording;
import poolshift.replay.Replay;
import poolshift.replay.ReservePrices;

@Command(
        name = "replay",
        description = "Run the controller over recorded days, beside timers, a day-ahead plan and hindsight.")
public final class ReplayCommand implements Runnable {
    private static final int PROGRESS_LINES = 10;
    private static final Duration SILENCE = Duration.ofSeconds(5);
    private static final int OUT_OF_SCALE = 10;

    @Option(names = "--fleet", paramLabel = "FILE", required = true, description = "The pumps, as CSV.")
    Path fleet;

    @Option(
            names = "--history",
            paramLabel = "FILE",
            required = true,
            description = "CSV with start, day_ahead_<unit> and actual_<unit>. --column names another forecast.")
    Path history;

    @Option(names = "--actual-column", paramLabel = "NAME", description = "The measured series. Default: actual.")
    String actualColumn = "actual";

    @Option(names = "--from", paramLabel = "YYYY-MM-DD", description = "The first day. Default: the first whole one.")
    @Nullable
    TypedDay typedFrom;

    @Option(names = "--to", paramLabel = "YYYY-MM-DD", description = "The last day. Default: the last whole one.")
    @Nullable
    TypedDay typedTo;

    @Option(names = "--fit", description = "Scale each day's forecast to the fleet, and its measurements with it.")
    boolean fit;

    @Option(
            names = "--policy",
            paramLabel = "NAME",
            converter = PolicyConverter.class,
            description = "edp+ (default) or edp, for day_ahead and live.")
    Policy policy = Policy.EDP_PLUS;

    @Mixin
    ReservePriceOptions priceOptions = new ReservePriceOptions();

    @Mixin
    CalendarOptions calendar = new CalendarOptions();

    @Mixin
    ForecastOptions forecastOptions = new ForecastOptions();

    @Mixin
    Output output = new Output();

    private long shownNanos = System.nanoTime();

    @Override
    public void run() {
        if (policy != Policy.EDP_PLUS && policy != Policy.EDP) {
            throw new BadInput("--policy " + policy.label() + " leaves pumps unfinished; replay takes edp+ or edp");
        }
        ReservePrices prices = priceOptions.prices();
        Replay replay = replay(FleetFile.read(fleet, calendar.slot, output::warn), readHistory());
        Replay.Result result = replay.run(done -> showProgress(done, replay.days()));
        if (result.days() == 0) {
            throw new BadInput("%s has no day from %s to %s with both a forecast and a measurement%s"
                    .formatted(history, replay.from(), replay.to(), fit ? " that can be fitted to the fleet" : ""));
        }
        warnOfGaps(replay, result);
        warnOfScale(replay, result);
        ReplayReport report = new ReplayReport(replay, result, prices);
        output.print(report::writeJson, report::print);
    }

    private void showProgress(int done, int days) {
        if (done * PROGRESS_LINES % days < PROGRESS_LINES || System.nanoTime() - shownNanos > SILENCE.toNanos()) {
            output.err().println("replayed " + done + " of " + count(days, "day"));
            shownNanos = System.nanoTime();
        }
    }

    private Recording readHistory() {
        ForecastReading dayAhead = read(forecastOptions.column == null ? "day_ahead" : forecastOptions.column);
        ForecastReading actual = read(actualColumn);
        Stream.concat(dayAhead.remarks().stream(), actual.remarks().stream())
                .filter(note -> !note.contains("--column"))
                .distinct()
                .forEach(output::note);
        output.note("The forecast is '" + dayAhead.column() + "', the measurement '" + actual.column() + "'.");
        return new Recording(dayAhead.forecast(), actual.forecast());
    }

    private ForecastReading read(String column) {
        ForecastReader reader = forecastOptions.reader(calendar.zone, fit, column);
        try {
            return reader.read(history);
        } catch (BadInput e) {
            // The reader blames --column, which the user may never have typed.
            throw new BadInput(e.faults().stream()
                    .map(fault -> fault.replaceFirst("--column (.+) is not one of", "there is no column $1 among"))
                    .map(fault -> fault.endsWith("has no values") ? fault + " for " + column : fault)
                    .toList());
        }
    }

    /** Days outside the file are not run at all. */
    private Replay replay(List<Pump> pumps, Recording recording) {
        LocalDate from = TypedDay.in(typedFrom, calendar.zone);
        LocalDate to = TypedDay.in(typedTo, calendar.zone);
        if (from != null && to != null && from.isAfter(to)) {
            throw new BadInput("--from " + from + " is after --to " + to);
        }
        LocalDate earliest = LocalDate.ofInstant(recording.dayAhead().start(), calendar.zone);
        LocalDate latest = LocalDate.ofInstant(recording.dayAhead().end().minusMillis(1), calendar.zone);
        LocalDate first = from == null ? recording.firstDay(calendar.zone) : from.isBefore(earliest) ? earliest : from;
        LocalDate last = to == null ? recording.lastDay(calendar.zone) : to.isAfter(latest) ? latest : to;
        String span = history + " runs from " + earliest + " to " + latest;
        if (first.isAfter(last)) {
            throw new BadInput(span + ", and has no whole day within --from and --to");
        }
        if ((from != null && from.isBefore(earliest)) || (to != null && to.isAfter(latest))) {
            output.warn(span + ", so other days are left out");
        }
        if (from == null && first.isAfter(earliest)) {
            output.warn("the forecast covers only part of " + earliest + ", which is left out unless --from names it");
        }
        if (to == null && last.isBefore(latest)) {
            output.warn("the forecast covers only part of " + latest + ", which is left out unless --to names it");
        }
        return new Replay(pumps, recording, first, last, calendar.slot, calendar.zone, policy, fit);
    }

    private void warnOfGaps(Replay replay, Replay.Result result) {
        if (result.days() < replay.days()) {
            output.warn("not scored, for lack of a forecast or of any measurement: "
                    + count(replay.days() - result.days(), "day"));
        }
        if (result.unmeasuredSlots() > 0) {
            output.warn("not scored, for lack of a measurement: " + count(result.unmeasuredSlots(), "interval"));
        }
        if (result.unforecastHours() > 0) {
            output.warn("the forecast does not cover " + plain(result.unforecastHours()) + " h, which count as 0 kW");
        }
    }

    private void warnOfScale(Replay replay, Replay.Result result) {
        double offeredKwh = result.generationKwh() / result.days();
        double neededKwh = replay.fleet().stream()
                .mapToDouble(pump -> pump.powerW() / 1000.0 * pump.minRun().toSeconds() / 3600)
                .sum();
        if (offeredKwh > OUT_OF_SCALE * neededKwh || neededKwh > OUT_OF_SCALE * offeredKwh) {
            output.warn("a mean day generates %s kWh and the fleet needs %s kWh; %s"
                    .formatted(
                            plain(offeredKwh),
                            plain(neededKwh),
                            fit ? "check the units of both columns" : "use --fit, --unit or --scale"));
        }
    }
}
