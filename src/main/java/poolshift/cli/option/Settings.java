package poolshift.cli.option;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import poolshift.feed.Location;
import poolshift.model.BadInput;
import poolshift.model.Spelling;
import poolshift.table.Text;

/**
 * Fills in each option that the command line leaves out, as Quarkus would: from the system property
 * {@code poolshift.http-port}, else the variable {@code POOLSHIFT_HTTP_PORT}, else the settings file. An option
 * that may be repeated is numbered there, as in {@code poolshift.forecast.2}, since any separator may be part of a URL.
 */
final class Settings implements IDefaultValueProvider {
    /** The fallback value for each flag. Without one, picocli takes a flag for the opposite of its setting. */
    static final String FLAG_GIVEN = "true";

    private static final String PREFIX = "poolshift.";
    private static final Path QUARKUS_FILE = Path.of("config", "application.properties");

    private static final int MAX_NUMBER = 99;
    private static final Pattern NUMBER = Pattern.compile("\\.[1-9]\\d?$");

    private record Line(Path file, int number, String text) {
        String where() {
            return file + ":" + number + ": ";
        }
    }

    private final Map<String, Integer> lineByKey = new HashMap<>();
    private final List<String> doubtsOfFile = new ArrayList<>();
    private @Nullable Path fileRead;
    private Map<String, String> fromFile = Map.of();

    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
        if (!(argument instanceof OptionSpec option)
                || option.usageHelp()
                || option.versionHelp()
                || option.isMultiValue()) {
            return null;
        }
        String key = keyOf(option);
        String outside = outside(key);
        if (outside != null || key.equals(PREFIX + "config")) {
            return outside;
        }
        return fromFile(option.command()).get(key);
    }

    /** For an option that may be repeated. The first place that has any gives them all, so two lists never add up. */
    List<String> values(OptionSpec option) {
        List<Function<String, @Nullable String>> places =
                List.of(Settings::property, Settings::variable, fromFile(option.command())::get);
        return places.stream()
                .map(place -> keysOf(option).map(place).filter(Objects::nonNull).toList())
                .filter(values -> !values.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    List<String> doubts(CommandSpec command) {
        List<String> doubts = new ArrayList<>(doubtsOfFile);
        for (OptionSpec option : command.options()) {
            keysOf(option).forEach(key -> {
                String value = outside(key);
                String where = property(key) != null ? "-D" + key : variableOf(key);
                if (value != null) {
                    SettingDoubts.of(value, isPath(option, value, Path.of("")))
                            .forEach(doubt -> doubts.add(where + ": " + doubt));
                }
            });
        }
        return doubts;
    }

    private static String keyOf(OptionSpec option) {
        return PREFIX + option.longestName().substring(2);
    }

    private static Stream<String> keysOf(OptionSpec option) {
        String key = keyOf(option);
        return IntStream.rangeClosed(0, option.isMultiValue() ? MAX_NUMBER : 0)
                .mapToObj(number -> number == 0 ? key : key + "." + number);
    }

    private static String variableOf(String key) {
        return key.toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
    }

    private static @Nullable String outside(String key) {
        return System.getProperty(key) != null ? property(key) : variable(key);
    }

    private static @Nullable String property(String key) {
        return unlessBlank(System.getProperty(key));
    }

    /** A blank property hides it. */
    private static @Nullable String variable(String key) {
        return System.getProperty(key) != null ? null : unlessBlank(System.getenv(variableOf(key)));
    }

    private static @Nullable String unlessBlank(@Nullable String value) {
        return value == null || value.isBlank() ? null : value;
    }

    private static boolean isPath(OptionSpec option, String value, Path folder) {
        return option.type() == Path.class
                || (option.paramLabel().equals("FILE|URL") && !Location.isUrl(value, folder));
    }

    /** A flag asks for its default as it is parsed, which may be before {@code --config} is. */
    private Map<String, String> fromFile(CommandSpec command) {
        Path named = command.findOption("--config").getValue();
        String outside = outside(PREFIX + "config");
        Path file = named != null ? named : outside != null ? Path.of(outside) : QUARKUS_FILE;
        if (!file.equals(fileRead)) {
            lineByKey.clear();
            doubtsOfFile.clear();
            fromFile = read(file, command);
            fileRead = file;
        }
        return fromFile;
    }

    private Map<String, String> read(Path file, CommandSpec command) {
        if (file.equals(QUARKUS_FILE) && !Files.exists(file)) {
            return Map.of();
        }
        Map<String, OptionSpec> options = new HashMap<>();
        command.options().forEach(option -> options.put(keyOf(option), option));
        Map<String, String> values = new HashMap<>();
        List<String> faults = new ArrayList<>();
        List<String> lines =
                new BufferedReader(Text.read(file).reader()).lines().toList();
        for (int number = 1; number <= lines.size(); number++) {
            Line line = new Line(file, number, lines.get(number - 1));
            try {
                parse(line.text())
                        .forEach((key, value) ->
                                take(key.toString(), value.toString().strip(), line, options, values));
            } catch (BadInput e) {
                faults.add(line.where() + e.getMessage());
            }
        }
        if (!faults.isEmpty()) {
            throw new BadInput(faults);
        }
        return values;
    }

    private static Properties parse(String line) {
        Properties setting = new Properties();
        try {
            setting.load(new StringReader(line));
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInput("a backslash must be written twice");
        }
        return setting;
    }

    private void take(
            String key, String value, Line line, Map<String, OptionSpec> options, Map<String, String> values) {
        OptionSpec option = options.get(NUMBER.matcher(key).replaceFirst(""));
        if (key.startsWith("quarkus.")) {
            System.getProperties().putIfAbsent(key, value);
        } else if (option == null || keysOf(option).noneMatch(key::equals)) {
            throw new BadInput(unknown(key, options));
        } else if (!value.isEmpty()) {
            // A path is relative to the settings file, unless that is the one that Quarkus finds by itself.
            Path folder =
                    line.file().equals(QUARKUS_FILE) ? Path.of("") : line.file().resolveSibling("");
            boolean path = isPath(option, value, folder);
            List<String> doubts = SettingDoubts.of(value, path);
            check(option, key, value, doubts);
            doubt(key, option, line, doubts);
            values.put(key, path ? folder.resolve(value).toString() : value);
        }
    }

    private void doubt(String key, OptionSpec option, Line line, List<String> ofValue) {
        List<String> doubts = new ArrayList<>(ofValue);
        if (SettingDoubts.losesBackslash(line.text())) {
            doubts.add("a single backslash is dropped; write it twice, or write /");
        }
        Integer earlier = lineByKey.put(key, line.number());
        if (earlier != null) {
            doubts.add("line " + earlier + " sets it too, and only the last one counts"
                    + (option.isMultiValue() ? "; for several, write " + keyOf(option) + ".2 and so on" : ""));
        }
        doubts.forEach(doubt -> doubtsOfFile.add(line.where() + key + ": " + doubt));
    }

    /** Converts the value once here, where its line is known. */
    private static void check(OptionSpec option, String key, String value, List<String> doubts) {
        String hint = doubts.isEmpty() ? "" : "; " + doubts.get(0);
        try {
            if (option.converters().length > 0) {
                var unused = option.converters()[0].convert(value);
            } else if (option.type() == int.class || option.type() == Integer.class) {
                var unused = Integer.parseInt(value);
            } else if (option.type() == double.class || option.type() == Double.class) {
                var unused = Double.parseDouble(value);
            } else if (option.type() == boolean.class && !value.matches("(?i)true|false")) {
                throw new IllegalArgumentException("'" + value + "' is neither true nor false");
            }
        } catch (NumberFormatException e) {
            throw new BadInput(key + ": '" + value + "' is not a number" + hint);
        } catch (Exception e) {
            throw new BadInput(key + ": " + e.getMessage() + hint);
        }
    }

    /** A line without a key may be a pasted secret, so only a near miss is quoted. */
    private static String unknown(String key, Map<String, OptionSpec> options) {
        boolean prefixed = key.startsWith(PREFIX);
        // Signs and capitals count as edits here, or a password such as D@a#t!a would be a near miss.
        return Spelling.nearest(
                        prefixed ? key : PREFIX + key,
                        new TreeSet<>(options.keySet()),
                        UnaryOperator.identity(),
                        prefixed ? 5 : 1)
                .map(nearest -> "there is no setting " + key + "; did you mean " + nearest + "?")
                .orElse("this is no setting; each is poolshift. and an option of 'poolshift run --help'");
    }
}
