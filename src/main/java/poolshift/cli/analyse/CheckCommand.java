package poolshift.cli.analyse;

import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import poolshift.cli.option.CalendarOptions;
import poolshift.cli.option.DayInput;
import poolshift.cli.output.ExitStatus;
import poolshift.cli.output.JsonFields;
import poolshift.cli.output.Output;
import poolshift.cli.output.ResultFile;
import poolshift.flex.Adequacy;
import poolshift.model.Figures;
import poolshift.model.FleetDay;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.table.CsvWriter;

@Command(
        name = "check",
        description = "Say whether the fleet can follow the forecast exactly, and if not, why.",
        footer = "%nExit status: 0 adequate, 1 not adequate, 3 undecided.")
public final class CheckCommand implements Callable<Integer> {
    @Mixin
    DayInput input = new DayInput();

    @Option(
            names = "--nearest",
            paramLabel = "FILE",
            description = "Write the nearest profile that the fleet can follow, as a forecast.")
    @Nullable
    Path nearest;

    @Mixin
    CalendarOptions calendar = new CalendarOptions();

    @Mixin
    Output output = new Output();

    @Override
    public Integer call() {
        DayInput.Loaded loaded = input.load(calendar, output);
        FleetDay day = loaded.day();
        Adequacy adequacy = Adequacy.of(day.tasks(), loaded.target(), loaded.limits(), day.horizon());
        ResultFile.write(nearest, out -> writeForecast(out, adequacy.nearest(), day.horizon()), input.filesAnd());
        CheckReport report = new CheckReport(day, loaded.target(), adequacy);
        output.print(report::writeJson, out -> report.print(out, nearest));
        return switch (adequacy.verdict()) {
            case ADEQUATE -> ExitStatus.DONE;
            case INADEQUATE -> ExitStatus.NOT_ADEQUATE;
            case UNDECIDED -> ExitStatus.UNDECIDED;
        };
    }

    private static void writeForecast(Writer out, Profile profile, Horizon horizon) {
        CsvWriter.writeRow(List.of("start", "kw"), out);
        for (int slot = 0; slot < profile.slots(); slot++) {
            CsvWriter.writeRow(
                    List.of(JsonFields.timeOf(horizon, slot), Figures.plain(profile.wattsAt(slot) / 1000.0, 3)), out);
        }
    }
}
