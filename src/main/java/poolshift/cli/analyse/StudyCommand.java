package poolshift.cli.analyse;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.Year;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import poolshift.cli.option.CalendarOptions;
import poolshift.cli.option.DayInput;
import poolshift.cli.option.ForecastOptions;
import poolshift.cli.output.ForecastSummary;
import poolshift.cli.output.Output;
import poolshift.cli.output.ResultFile;
import poolshift.forecast.ForecastReading;
import poolshift.model.BadInput;
import poolshift.model.Figures;
import poolshift.model.Forecast;
import poolshift.study.Study;
import poolshift.study.StudyDay;

@Command(name = "study", description = "Repeat the paper's experiment on every day of a year.")
public final class StudyCommand implements Runnable {
    private static final int MAX_PUMPS = 100_000;
    private static final int PROGRESS_LINES = 10;

    @Option(
            names = "--generation",
            paramLabel = "FILE",
            required = true,
            description = "Recorded generation, in any supported format.")
    Path generation;

    @Option(names = "--year", paramLabel = "YYYY", description = "Default: the first that the file covers.")
    @Nullable
    Year year;

    @Option(names = "--seed", paramLabel = "N", description = "Chooses each day's fleet. Default: 1.")
    long seed = 1;

    @Option(names = "--pumps", paramLabel = "N", description = "The size of each fleet. Default: the paper's 100.")
    int pumps = 100;

    @Option(names = "--svg", paramLabel = "FILE", description = "Draw each policy's unfinished pumps, day by day.")
    @Nullable
    Path svg;

    @Option(
            names = "--slot",
            paramLabel = "LENGTH",
            converter = CalendarOptions.SlotConverter.class,
            description = "Length of an interval. Default: the paper's 60m.")
    Duration slot = Duration.ofHours(1);

    @Option(
            names = "--zone",
            paramLabel = "ID",
            converter = CalendarOptions.ZoneConverter.class,
            description = "Zone of the days. Default: this machine's.")
    ZoneId zone = ZoneId.systemDefault();

    @Mixin
    ForecastOptions forecastOptions = new ForecastOptions();

    @Mixin
    Output output = new Output();

    @Override
    public void run() {
        if (pumps < 1 || pumps > MAX_PUMPS) {
            throw new BadInput("--pumps must be from 1 to " + MAX_PUMPS + ", not " + pumps);
        }
        if (year != null && (year.getValue() < 1 || year.getValue() > 9999)) {
            throw new BadInput("--year must be from 1 to 9999, not " + year);
        }
        ForecastReading reading = forecastOptions.reader(zone, false).read(generation);
        reading.remarks().forEach(output::note);
        Year studied = year != null ? year : Year.from(DayInput.firstDay(reading.forecast(), zone));
        Study study = new Study(reading.forecast(), pumps, slot, zone, seed);
        List<StudyDay> days = runWithProgress(study, usableDays(study, studied));

        StudyReport report = new StudyReport(study, reading.column(), studied, days);
        ResultFile.write(svg, out -> StudyFigure.write(out, report.title(), studied, days), generation);
        output.print(report::writeJson, report::print);
    }

    private List<LocalDate> usableDays(Study study, Year studied) {
        List<LocalDate> dates = study.daysOf(studied);
        if (dates.isEmpty()) {
            Forecast all = study.generation();
            throw new BadInput("%s has no whole day with generation in %s; it runs from %s to %s"
                    .formatted(
                            generation,
                            studied,
                            ForecastSummary.local(all.start(), zone),
                            ForecastSummary.local(all.end(), zone)));
        }
        if (dates.size() < studied.length()) {
            output.warn("left out for missing or zero generation: "
                    + Figures.count(studied.length() - dates.size(), "day") + " of " + studied);
        }
        return dates;
    }

    private List<StudyDay> runWithProgress(Study study, List<LocalDate> dates) {
        List<StudyDay> days = new ArrayList<>();
        for (LocalDate date : dates) {
            days.add(study.run(date));
            if (days.size() * PROGRESS_LINES % dates.size() < PROGRESS_LINES) {
                output.err().println("studied " + days.size() + " of " + Figures.count(dates.size(), "day"));
            }
        }
        return days;
    }
}
