package poolshift.cli.analyse;

import static poolshift.model.Figures.plain;

import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import poolshift.cli.option.CalendarOptions;
import poolshift.cli.option.DayInput;
import poolshift.cli.option.PolicyConverter;
import poolshift.cli.output.JsonFields;
import poolshift.cli.output.Output;
import poolshift.cli.output.ResultFile;
import poolshift.model.Horizon;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.LowerBound;
import poolshift.plan.Outcome;
import poolshift.plan.Policy;
import poolshift.plan.Problem;
import poolshift.table.CsvWriter;

@Command(name = "plan", description = "Plan one day, and show how well the load follows the forecast.")
public final class PlanCommand implements Runnable {
    @Mixin
    DayInput input = new DayInput();

    @Option(
            names = "--policy",
            paramLabel = "NAME",
            converter = PolicyConverter.class,
            description = "edp+ (default), or the paper's edp, edf or llf.")
    Policy policy = Policy.EDP_PLUS;

    @Option(names = "--csv", paramLabel = "FILE", description = "Write the schedule, one line for each run.")
    @Nullable
    Path csv;

    @Option(names = "--svg", paramLabel = "FILE", description = "Draw target, load and a row for each pump.")
    @Nullable
    Path svg;

    @Mixin
    CalendarOptions calendar = new CalendarOptions();

    @Mixin
    Output output = new Output();

    @Override
    public void run() {
        DayInput.Loaded loaded = input.load(calendar, output);
        Horizon horizon = loaded.day().horizon();
        Problem problem = new Problem(loaded.day().tasks(), loaded.target(), loaded.limits(), null);
        long startNanos = System.nanoTime();
        Schedule schedule = policy.plan(problem);
        double solveMs = (System.nanoTime() - startNanos) / 1e6;

        Outcome outcome = Outcome.of(problem, schedule);

        List<LimitUse> limits = LimitUse.of(loaded.events(), outcome);
        PlanReport report =
                new PlanReport(policy, horizon, outcome, limits, LowerBound.wattSlots(problem, schedule), solveMs);
        ResultFile.write(csv, out -> writeRuns(out, problem.tasks(), schedule, horizon), input.filesAnd());
        ResultFile.write(
                svg,
                out -> PlanFigure.write(out, report.title(), loaded.pumps(), horizon, outcome, limits),
                input.filesAnd(csv));
        output.print(report::writeJson, report::print);
    }

    private static void writeRuns(Writer out, List<Task> tasks, Schedule schedule, Horizon horizon) {
        CsvWriter.writeRow(List.of("id", "start", "end", "hours", "power_kw"), out);
        for (int row = 0; row < tasks.size(); row++) {
            for (Schedule.Run run : schedule.runsOf(row)) {
                CsvWriter.writeRow(
                        List.of(
                                tasks.get(row).pumpId(),
                                JsonFields.timeOf(horizon, run.fromSlot()),
                                JsonFields.timeOf(horizon, run.untilSlot()),
                                plain((run.untilSlot() - run.fromSlot()) * horizon.slotHours(), 4),
                                plain(tasks.get(row).powerW() / 1000.0, 3)),
                        out);
            }
        }
    }
}
