package poolshift.sim.fault;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.model.DeviceKind;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.model.Spelling;
import poolshift.sim.device.Quirk;
import poolshift.sim.utility.Order;

/** Reads lines of {@code WHEN ACTION [VALUE] [for LENGTH] [on PUMPS]}, {@code quirk NAME [on PUMPS]}, and orders. */
final class ScenarioReader {
    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_FAULTS = 50;
    private static final Pattern CLOCK = Pattern.compile("(\\d{1,2}):(\\d\\d)(?::(\\d\\d))?(?:\\+(\\d{1,3}))?");
    private static final Pattern LENGTH_PART = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,3})?)(d|h|min|m|s)");
    private static final Map<String, Integer> UNIT_SECONDS = Map.of("d", 86_400, "h", 3600, "min", 60, "m", 60, "s", 1);

    private static final List<String> ORDERS = List.of("limit", "target", "cancel", "opt-out");
    private static final List<String> CLAUSES = List.of("at", "for", "as", "return");

    private final PumpChooser chooser;
    private final Set<Group> groups;
    private final List<Order> orders = new ArrayList<>();
    private final ZoneId zone;
    private final List<Fault> faults = new ArrayList<>();
    private final Map<String, Set<Quirk>> quirks = new HashMap<>();

    ScenarioReader(PumpChooser chooser, Set<Group> groups, ZoneId zone) {
        this.groups = groups;
        this.chooser = chooser;
        this.zone = zone;
    }

    Scenario read(Path file) {
        List<String> lines = text(file).lines().toList();
        List<String> errors = new ArrayList<>();
        for (int i = 0; i < lines.size() && errors.size() < MAX_FAULTS; i++) {
            String line = lines.get(i).replaceFirst("#.*", "").strip();
            try {
                if (!line.isEmpty()) {
                    readLine(i + 1, new ArrayDeque<>(Arrays.asList(line.split("\\h+"))));
                }
            } catch (BadInput e) {
                errors.add(file + ":" + (i + 1) + ": " + e.getMessage());
            }
        }
        if (!errors.isEmpty()) {
            throw new BadInput(errors);
        }
        return new Scenario(faults, quirks, orders);
    }

    private static String text(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new BadInput(file + ": a scenario may be at most 1 MB");
            }
            boolean wide = bytes.length > 1 && (bytes[0] & 0xfe) == 0xfe;
            return new String(bytes, wide ? UTF_16 : UTF_8).replace("\uFEFF", "");
        } catch (NoSuchFileException e) {
            throw new BadInput(file + ": no such file");
        } catch (IOException e) {
            throw new BadInput(file + ": cannot be read (" + e.getMessage() + ")");
        }
    }

    private void readLine(int line, Deque<String> words) {
        if (skip(words, "quirk")) {
            readQuirk(line, words);
            return;
        }
        UnaryOperator<Instant> when = when(words.pop());
        String[] verbs = Stream.concat(Arrays.stream(Action.values()).map(Action::label), ORDERS.stream())
                .toArray(String[]::new);
        String verb = oneOf(next(words, "an action after the time"), "an action", verbs, Function.identity());
        switch (verb) {
            case "limit", "target" -> orders.add(issue(line, when, verb, words));
            case "cancel" -> orders.add(cancel(line, when, words));
            case "opt-out" ->
                orders.add(new Order.OptOut(
                        line,
                        when,
                        lengthIfAny(words),
                        chosen(line, words).stream().map(Pump::id).toList()));
            default -> readFault(line, when, oneOf(verb, "an action", Action.values(), Action::label), words);
        }
    }

    private Order issue(int line, UnaryOperator<Instant> when, String verb, Deque<String> words) {
        String kw = next(words, "a power in kW after '" + verb + "'");
        if (!kw.matches("\\d{1,9}(\\.\\d+)?")) {
            throw new BadInput("'" + kw + "' is not a bare number of kW such as 40");
        }
        Map<String, String> clauses = new HashMap<>();
        boolean emergency = false;
        Group group = Group.FLEET;
        while (!words.isEmpty()) {
            String word = words.pop().toLowerCase(Locale.ROOT);
            if (word.equals("emergency")) {
                emergency = true;
            } else if (word.equals("on")) {
                group = group(words);
            } else if (!CLAUSES.contains(word) || clauses.put(word, next(words, "more after '" + word + "'")) != null) {
                throw new BadInput(
                        "expected at, for, as, return or emergency, each once, and then 'on GROUP', but found '" + word
                                + "'");
            }
        }
        return new Order.Issue(
                line,
                when,
                id(clauses.getOrDefault("as", "line-" + line)),
                verb.equals("limit"),
                Double.parseDouble(kw),
                clauses.containsKey("at") ? when(clauses.get("at")) : null,
                clauses.containsKey("for") ? length(clauses.get("for")) : null,
                clauses.containsKey("return") ? length(clauses.get("return")) : null,
                emergency,
                group);
    }

    /** It takes the rest of the line, since a group's name may hold spaces. */
    private Group group(Deque<String> words) {
        String path = next(words, "a group after 'on'") + " " + String.join(" ", words);
        words.clear();
        Group group;
        try {
            group = Group.parse(path);
        } catch (BadInput e) {
            throw new BadInput("the group '" + path.strip() + "' " + e.getMessage());
        }
        group.requireAmong(groups);
        return group;
    }

    private static Order cancel(int line, UnaryOperator<Instant> when, Deque<String> words) {
        String id = id(next(words, "an event's id after 'cancel'"));
        if (!words.isEmpty()) {
            throw new BadInput("nothing may follow the id of the event to cancel");
        }
        return new Order.Cancel(line, when, id);
    }

    private static String id(String word) {
        String fault = Spelling.idFault(word);
        if (fault != null) {
            throw new BadInput("an event's id " + fault);
        }
        return word;
    }

    private static @Nullable Duration lengthIfAny(Deque<String> words) {
        return skip(words, "for") ? length(next(words, "a length after 'for'")) : null;
    }

    private void readFault(int line, UnaryOperator<Instant> when, Action action, Deque<String> words) {
        double value = value(action, words);
        Duration length = lengthIfAny(words);
        if (length != null && action.isMomentary()) {
            throw new BadInput(action.label() + " happens at one moment, so it takes no 'for'");
        }
        if (action.isMeasurement() && !words.isEmpty()) {
            throw new BadInput(action.label() + " is about no pump, so nothing may follow its value and length");
        }
        if (action.condition != null
                && chosen(line, new ArrayDeque<>(words)).stream()
                        .noneMatch(pump -> pump.device().kind() == DeviceKind.NJSPC)) {
            throw new BadInput(action.label() + " is for njspc, and no such pump is among these");
        }
        faults.add(new Fault(line, when, action, value, length, pumpIds(line, words)));
    }

    private void readQuirk(int line, Deque<String> words) {
        Quirk quirk = oneOf(next(words, "a name after 'quirk'"), "a quirk", Quirk.values(), Quirk::label);
        List<Pump> pumps = chosen(line, words).stream()
                .filter(pump -> quirk.fits(pump.device().kind()))
                .toList();
        if (pumps.isEmpty()) {
            throw new BadInput("no such pump can have " + quirk.label() + ", which is for "
                    + Arrays.stream(DeviceKind.values())
                            .filter(quirk::fits)
                            .map(DeviceKind::label)
                            .collect(Collectors.joining(", ")));
        }
        pumps.forEach(pump -> quirks.computeIfAbsent(pump.id(), id -> EnumSet.noneOf(Quirk.class))
                .add(quirk));
    }

    private Set<String> pumpIds(int line, Deque<String> words) {
        Set<String> ids = new HashSet<>();
        if (words.stream().anyMatch(word -> word.contains(Fault.ZIGBEE_BRIDGE))) {
            ids.add(Fault.ZIGBEE_BRIDGE);
        }
        chosen(line, words).forEach(pump -> ids.add(pump.id()));
        return ids;
    }

    private List<Pump> chosen(int line, Deque<String> words) {
        if (words.isEmpty()) {
            return chooser.choose("*", line);
        }
        if (!skip(words, "on")) {
            throw new BadInput("expected 'for LENGTH' and then 'on PUMPS', but found '" + words.peek() + "'");
        }
        if (words.contains("for")) {
            throw new BadInput("'for LENGTH' goes before 'on'");
        }
        return chooser.choose(String.join(",", words), line);
    }

    private UnaryOperator<Instant> when(String word) {
        if (word.equalsIgnoreCase("start")) {
            return start -> start;
        }
        if (word.startsWith("+")) {
            Duration after = length(word.substring(1));
            return start -> start.plus(after);
        }
        try {
            Matcher clock = CLOCK.matcher(word);
            if (clock.matches()) {
                LocalTime time = LocalTime.of(number(clock, 1), number(clock, 2), number(clock, 3));
                int days = number(clock, 4);
                return start -> nextShown(time, start).plusDays(days).toInstant();
            }
            Instant instant = DateTimeFormatter.ISO_DATE_TIME.withZone(zone).parse(word, Instant::from);
            return start -> instant;
        } catch (DateTimeException e) {
            throw new BadInput("'" + word + "' is not a time such as 10:30, 02:00+1, +90m, 2013-06-21T10:30 or start");
        }
    }

    /** Counted from the start's whole hour, as the simulator learns the time a little after the gateway's clock starts. */
    private ZonedDateTime nextShown(LocalTime time, Instant start) {
        ZonedDateTime from = start.atZone(zone);
        return ZonedDateTime.of(from.toLocalDate().plusDays(time.getHour() < from.getHour() ? 1 : 0), time, zone);
    }

    private static int number(Matcher matcher, int group) {
        return matcher.group(group) == null ? 0 : Integer.parseInt(matcher.group(group));
    }

    private static double value(Action action, Deque<String> words) {
        String after = " after '" + action.label() + "'";
        return switch (action.value) {
            case NONE -> 0;
            case SHARE -> PumpChooser.share(next(words, "a share such as 30%" + after));
            case LENGTH -> length(next(words, "a length such as 5m" + after)).toMillis();
            case NUMBER -> {
                String word = next(words, "a number" + after);
                if (!word.matches("-?\\d{1,9}(\\.\\d+)?")) {
                    throw new BadInput("'" + word + "' is not a bare number such as -1.5");
                }
                yield Double.parseDouble(word);
            }
        };
    }

    private static Duration length(String word) {
        Matcher part = LENGTH_PART.matcher(word.toLowerCase(Locale.ROOT));
        double seconds = 0;
        int end = 0;
        while (part.find() && part.start() == end) {
            seconds += Double.parseDouble(part.group(1)) * UNIT_SECONDS.getOrDefault(part.group(2), 0);
            end = part.end();
        }
        if (end < word.length() || seconds == 0) {
            throw new BadInput("'" + word + "' is not a length such as 45s, 30m, 1h30m or 2d");
        }
        return Duration.ofMillis(Math.round(seconds * 1000));
    }

    private static <T> T oneOf(String word, String what, T[] choices, Function<T, String> label) {
        return Arrays.stream(choices)
                .filter(choice -> label.apply(choice).equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> new BadInput("'" + word + "' is not " + what + "; there are "
                        + Arrays.stream(choices).map(label).collect(Collectors.joining(", "))));
    }

    private static String next(Deque<String> words, String what) {
        if (words.isEmpty()) {
            throw new BadInput("expected " + what);
        }
        return words.pop();
    }

    private static boolean skip(Deque<String> words, String word) {
        boolean found = word.equalsIgnoreCase(words.peek());
        if (found) {
            words.pop();
        }
        return found;
    }
}
