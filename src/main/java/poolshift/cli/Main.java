package poolshift.cli;

import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;
import poolshift.cli.analyse.CheckCommand;
import poolshift.cli.analyse.FleetCommand;
import poolshift.cli.analyse.FlexCommand;
import poolshift.cli.analyse.ForecastCommand;
import poolshift.cli.analyse.PlanCommand;
import poolshift.cli.analyse.ReplayCommand;
import poolshift.cli.analyse.StudyCommand;
import poolshift.cli.operate.DemoCommand;
import poolshift.cli.operate.DiscoverCommand;
import poolshift.cli.operate.DoctorCommand;
import poolshift.cli.operate.RunCommand;
import poolshift.cli.operate.SimCommand;
import poolshift.cli.option.TypedDay;
import poolshift.cli.output.ExitStatus;
import poolshift.feed.Location;
import poolshift.model.BadInput;
import poolshift.model.Failure;

/** The entry point. It runs before Quarkus boots, so commands that need no server start quickly. */
@QuarkusMain
@Command(
        name = "poolshift",
        version = "poolshift 0.1.0",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpAutoWidth = true,
        description = "Makes a fleet of pool pumps follow solar generation, and gives every pool its hours.")
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            RunCommand.class,
            SimCommand.class,
            PlanCommand.class,
            CheckCommand.class,
            FlexCommand.class,
            ForecastCommand.class,
            FleetCommand.class,
            DiscoverCommand.class,
            DoctorCommand.class,
            StudyCommand.class,
            ReplayCommand.class);

    private Main() {}

    public static void main(String[] args) {
        OutOfHeap.watchEveryThread();
        System.exit(execute(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                args));
    }

    /** Runs one command line and returns its exit status. */
    public static int execute(PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = new CommandLine(new Main());
        // Reading a command's annotations takes time, so only the one that was named is loaded.
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> args.length > 0 && command.getSimpleName().equalsIgnoreCase(args[0] + "Command"))
                .toList();
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        int status = line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .registerConverter(TypedDay.class, TypedDay::parse)
                .setParameterExceptionHandler((e, ignored) -> explainUsage(e, args))
                .setExecutionExceptionHandler((e, failed, parsed) -> explainFailure(e, failed, args))
                .execute(args);
        out.flush();
        err.flush();
        return status;
    }

    private static int explainUsage(ParameterException e, String[] args) {
        CommandLine line = e.getCommandLine();
        if (e.getCause() instanceof BadInput settings) {
            line.getErr().println(withoutKeys(settings, args));
            return ExitStatus.BAD_INPUT;
        }
        if (line.getParent() == null && !(e instanceof UnmatchedArgumentException)) {
            line.usage(line.getErr());
            return ExitStatus.BAD_INPUT;
        }
        line.getErr().println(withoutKeys(e, args));
        UnmatchedArgumentException.printSuggestions(e, line.getErr());
        line.getErr().println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
        return ExitStatus.BAD_INPUT;
    }

    /** A URL may be given where none is expected, and come back as an unknown argument or a missing file. */
    private static String withoutKeys(Exception e, String[] args) {
        String message = String.valueOf(e.getMessage());
        for (String argument : args) {
            String value = argument.replaceFirst("^--[a-z-]+=", "");
            // A broker's address is named on purpose, and has nothing after its port.
            if (Location.isUrl(value) && !value.matches("[a-z]+://[^/?@]*/?")) {
                String asPath = value.replaceAll("/+", "/").replaceFirst("/$", "");
                message = message.replace(value, Location.masked(value)).replace(asPath, Location.masked(value));
            }
        }
        return message;
    }

    private static int explainFailure(Exception e, CommandLine line, String[] args) {
        OutOfHeap.endIfCauseOf(e);
        if (e instanceof BadInput || e instanceof Failure) {
            line.getErr().println(withoutKeys(e, args));
        } else {
            e.printStackTrace(line.getErr());
        }
        return e instanceof BadInput ? ExitStatus.BAD_INPUT : ExitStatus.FAILED;
    }
}
