package poolshift.cli.analyse;

import static poolshift.model.Figures.plain;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import poolshift.cli.option.CalendarOptions;
import poolshift.cli.option.TypedDay;
import poolshift.cli.output.DayHeading;
import poolshift.cli.output.JsonFields;
import poolshift.cli.output.Output;
import poolshift.fleet.FleetFile;
import poolshift.flex.Battery;
import poolshift.flex.Clock;
import poolshift.model.FleetDay;
import poolshift.model.Horizon;

@Command(name = "flex", description = "Show the fleet as a battery: its limits of power and energy through a day.")
public final class FlexCommand implements Runnable {
    @Option(names = "--fleet", paramLabel = "FILE", required = true, description = "The pumps, as CSV.")
    Path fleet;

    @Option(names = "--date", paramLabel = "YYYY-MM-DD", description = "The local day. Default: today.")
    @Nullable
    TypedDay typedDate;

    @Mixin
    CalendarOptions calendar = new CalendarOptions();

    @Mixin
    Output output = new Output();

    @Override
    public void run() {
        FleetDay day = FleetDay.of(
                FleetFile.read(fleet, calendar.slot, output::warn),
                Objects.requireNonNullElse(TypedDay.in(typedDate, calendar.zone), LocalDate.now(calendar.zone)),
                calendar.slot,
                calendar.zone);
        day.warnings().forEach(output::warn);
        Battery battery = Battery.of(day.tasks(), day.horizon());
        output.print(json -> writeJson(json, day.horizon(), battery), out -> printTable(out, day, battery));
    }

    private static void writeJson(JsonGenerator json, Horizon horizon, Battery battery) throws IOException {
        JsonFields.horizon(json, horizon);
        JsonFields.numbers(json, "max_kw", battery.maxKw());
        JsonFields.numbers(json, "min_kwh", battery.minKwh());
        JsonFields.numbers(json, "max_kwh", battery.maxKwh());
    }

    private static void printTable(PrintWriter out, FleetDay day, Battery battery) {
        Horizon horizon = day.horizon();
        double[] maxKw = battery.maxKw();
        double[] minKwh = battery.minKwh();
        double[] maxKwh = battery.maxKwh();
        String line = "%-18s%12s%12s%12s%n";
        out.println("Battery of " + DayHeading.of(day.tasks().size(), horizon));
        out.println("The most power from each time on, and the least and most energy drawn by then.");
        out.println();
        out.printf(line, "Time", "Most kW", "Least kWh", "Most kWh");
        for (int boundary = 0; boundary <= horizon.slots(); boundary++) {
            out.printf(
                    line,
                    Clock.at(horizon, boundary),
                    boundary < horizon.slots() ? plain(maxKw[boundary]) : "",
                    plain(minKwh[boundary]),
                    plain(maxKwh[boundary]));
        }
        out.println();
        out.println("Staying within these limits is necessary, but not enough: 'poolshift check' is exact.");
    }
}
