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
import java.util.Properties;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import poolshift.model.BadInput;
import poolshift.table.Names;
import poolshift.table.Text;

/**
 * Fills in each option that the command line leaves out, as Quarkus would: from the system property
 * {@code poolshift.http-port}, else the variable {@code POOLSHIFT_HTTP_PORT}, else the settings file.
 */
final class Settings implements IDefaultValueProvider {
    private static final String PREFIX = "poolshift.";
    private static final Path QUARKUS_FILE = Path.of("config", "application.properties");

    private @Nullable Map<String, String> fromFile;

    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
        if (!(argument instanceof OptionSpec option) || option.usageHelp() || option.versionHelp()) {
            return null;
        }
        String key = keyOf(option);
        String outside = outside(key);
        if (outside != null || key.equals(PREFIX + "config")) {
            return outside;
        }
        if (fromFile == null) {
            fromFile = read(option.command());
        }
        return fromFile.get(key);
    }

    private static String keyOf(OptionSpec option) {
        return PREFIX + option.longestName().substring(2);
    }

    private static @Nullable String outside(String key) {
        String variable = key.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
        String value = System.getProperty(key, System.getenv(variable));
        return value == null || value.isBlank() ? null : value;
    }

    private static Map<String, String> read(CommandSpec command) {
        Path named = command.findOption("--config").getValue();
        String outside = outside(PREFIX + "config");
        Path file = named != null ? named : outside != null ? Path.of(outside) : QUARKUS_FILE;
        if (file.equals(QUARKUS_FILE) && !Files.exists(file)) {
            return Map.of();
        }
        Map<String, OptionSpec> options = new HashMap<>();
        command.options().forEach(option -> options.put(keyOf(option), option));
        Map<String, String> values = new HashMap<>();
        List<String> faults = new ArrayList<>();
        List<String> lines =
                new BufferedReader(Text.read(file).reader()).lines().toList();
        for (int line = 1; line <= lines.size(); line++) {
            try {
                parse(lines.get(line - 1))
                        .forEach((key, value) ->
                                take(key.toString(), value.toString().strip(), file, options, values));
            } catch (BadInput e) {
                faults.add(file + ":" + line + ": " + e.getMessage());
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

    private static void take(
            String key, String value, Path file, Map<String, OptionSpec> options, Map<String, String> values) {
        OptionSpec option = options.get(key);
        if (key.startsWith("quarkus.")) {
            System.getProperties().putIfAbsent(key, value);
        } else if (option == null) {
            throw new BadInput(unknown(key, options));
        } else if (!value.isEmpty()) {
            check(option, key, value);
            boolean path = option.type() == Path.class || (key.equals(PREFIX + "forecast") && !value.contains("://"));
            // A path is relative to the settings file, unless that is the one that Quarkus finds by itself.
            values.put(
                    key,
                    path && !file.equals(QUARKUS_FILE)
                            ? file.resolveSibling(value).toString()
                            : value);
        }
    }

    /** Converts the value once here, where its line is known. */
    private static void check(OptionSpec option, String key, String value) {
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
            throw new BadInput(key + ": '" + value + "' is not a number");
        } catch (Exception e) {
            throw new BadInput(key + ": " + e.getMessage());
        }
    }

    /** A line without a key may be a pasted secret, so only a near miss is quoted. */
    private static String unknown(String key, Map<String, OptionSpec> options) {
        boolean prefixed = key.startsWith(PREFIX);
        // Signs and capitals count as edits here, or a password such as D@a#t!a would be a near miss.
        return Names.nearest(
                        prefixed ? key : PREFIX + key,
                        new TreeSet<>(options.keySet()),
                        UnaryOperator.identity(),
                        prefixed ? 5 : 1)
                .map(nearest -> "there is no setting " + key + "; did you mean " + nearest + "?")
                .orElse("this is no setting; each is poolshift. and an option of 'poolshift run --help'");
    }
}
