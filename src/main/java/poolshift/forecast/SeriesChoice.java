package poolshift.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import poolshift.table.Faults;
import poolshift.table.Names;

/** Picks one of a table's series: the one that the user names, or else solar, and of several the day-ahead one. */
final class SeriesChoice {
    /** Tried in turn on the keys of the names. Each narrows the choice, unless it would leave nothing. */
    private static final List<String> PREFERENCES = List.of(
            "^kw$",
            "^(?!notes?$|comments?$|remarks?$|temp|units?$|id$|index$|unnamed)",
            "^(?!.*(wind|consumption)).*(solar|pv|photovolta|radiation|irradiance)",
            "^(?!.*solarthermal)",
            "^(?!.*(p|confidence|estimate|rooftop)[19]0$)",
            "dayahead|^(solar|wind)dam$",
            "^globaltilted",
            "^shortwave",
            "^(?!.*instant)");

    private SeriesChoice() {}

    static String choose(List<String> names, @Nullable String wanted, Remarks remarks) {
        List<String> left = wanted == null ? names : named(names, wanted, remarks);
        for (int i = 0; i < PREFERENCES.size() && left.size() > 1; i++) {
            Predicate<String> preferred = Pattern.compile(PREFERENCES.get(i)).asPredicate();
            List<String> narrowed = left.stream()
                    .filter(name -> preferred.test(Names.key(name)))
                    .toList();
            left = narrowed.isEmpty() ? left : narrowed;
        }
        if (left.isEmpty()) {
            throw remarks.fatal("there is no series of values beside the time");
        }
        if (left.size() > 1) {
            throw remarks.fatal(
                    left.stream().distinct().count() == 1
                            ? "the column " + Faults.quote(left.get(0)) + " is there twice"
                            : "there are several series; choose one with --column: " + Names.list(left));
        }
        String chosen = left.get(0);
        if (names.size() > 1 && (wanted == null || !Names.key(wanted).equals(Names.key(chosen)))) {
            remarks.note(
                    "Of " + names.size() + " series, " + Faults.quote(chosen) + " is read; --column picks another.");
        }
        return chosen;
    }

    /** The series of that very name, or else those whose names hold all its words. */
    private static List<String> named(List<String> names, String wanted, Remarks remarks) {
        List<String> found = names.stream()
                .filter(name -> Names.key(name).equals(Names.key(wanted)))
                .toList();
        if (found.isEmpty()) {
            found = names.stream()
                    .filter(name -> words(name).containsAll(words(wanted)))
                    .toList();
        }

        if (found.isEmpty()) {
            throw remarks.fatal("--column " + Faults.quote(wanted) + " is not one of " + Names.list(names)
                    + Names.suggestion(wanted, names));
        }
        return found;
    }

    private static List<String> words(String name) {
        return Arrays.asList(name.toLowerCase(Locale.ROOT).split("[^\\p{L}\\d]+", -1));
    }
}
