package poolshift.forecast;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import poolshift.table.Faults;
import poolshift.table.Names;
import poolshift.table.Unit;

/** Picks one of a table's series: the one that the user names, or else solar power, and of several the day-ahead one. */
final class SeriesChoice {
    /**
     * @param described the name, with a unit that stands elsewhere
     * @param labels what its rows have in the columns that tell series apart
     */
    record Series(String name, String described, int column, List<String> labels) {}

    /** Tried in turn. Each narrows the choice, unless it would leave nothing. */
    private static final List<Predicate<String>> PREFERENCES = List.of(
            key("^kw$"),
            key("^(?!notes?$|comments?$|remarks?$|units?$|id$|index$|unnamed)"),
            Quantity::mayBeSupply,
            name -> Quantity.isSolar(name) || !Quantity.isOtherFlow(name),
            name -> Unit.inName(name).filter(unit -> !unit.isSunlight()).isPresent() || Quantity.isOnlySolar(name),
            name -> Unit.inName(name).isPresent() || Quantity.isSolar(name),
            Quantity::isSolar,
            key("^(?!.*solarthermal)"),
            key("^(?!.*(p|confidence|estimate|rooftop)[19]0$)"),
            key("dayahead|^(solar|wind)dam$"),
            key("^globaltilted"),
            key("^shortwave"),
            key("^gti|^poa|planeofarray"),
            key("^ghi|^global"),
            key("^(?!.*instant)"),
            name -> !Names.words(name).contains("dc"),
            name -> Unit.inName(name).filter(unit -> !unit.isEnergy()).isPresent(),
            Quantity::isMade);

    private SeriesChoice() {}

    private static Predicate<String> key(String pattern) {
        Predicate<String> found = Pattern.compile(pattern).asPredicate();
        return name -> found.test(Names.key(name));
    }

    static Series choose(List<Series> all, @Nullable String wanted, Source source, Remarks remarks) {
        List<Series> left = wanted == null ? possible(all, source, remarks) : named(all, wanted, remarks);
        for (int i = 0; i < PREFERENCES.size() && left.size() > 1; i++) {
            Predicate<String> preferred = PREFERENCES.get(i);
            left = narrowed(left, series -> preferred.test(series.described()));
        }
        if (left.size() > 1) {
            throw remarks.fatal(
                    names(left).stream().distinct().count() == 1
                            ? "the column " + Faults.quote(left.get(0).name()) + " is there twice"
                            : "there are several series; choose one with --column: " + Names.list(names(left)));
        }
        Series chosen = left.get(0);
        if (all.size() > 1 && (wanted == null || !Names.key(wanted).equals(Names.key(chosen.name())))) {
            remarks.note("Of " + all.size() + " series, " + Faults.quote(chosen.name())
                    + " is read; --column picks another.");
        }
        return chosen;
    }

    /** The preferred ones, or all if there is none. */
    static <T> List<T> narrowed(List<T> all, Predicate<T> preferred) {
        List<T> narrowed = all.stream().filter(preferred).toList();
        return narrowed.isEmpty() ? all : narrowed;
    }

    private static List<Series> possible(List<Series> all, Source source, Remarks remarks) {
        if (all.isEmpty()) {
            throw remarks.fatal("there is no series of values beside the time");
        }
        List<Series> possible = all.stream()
                .filter(series -> source.lacksSunlight.isEmpty()
                        ? !Quantity.isForeign(series.described())
                        : Unit.inName(series.described())
                                .filter(Unit::isSunlight)
                                .isPresent())
                .toList();
        if (possible.isEmpty()) {
            throw remarks.fatal("there is no power, energy or irradiance here, only " + Names.list(names(all)) + "; "
                    + source.lacksSunlight + "to follow one all the same, name it with --column");
        }
        return possible;
    }

    /** The series of that very name, or else those whose names hold all its words. */
    private static List<Series> named(List<Series> all, String wanted, Remarks remarks) {
        List<Series> found = all.stream()
                .filter(series -> Names.key(series.name()).equals(Names.key(wanted)))
                .toList();
        if (found.isEmpty()) {
            found = all.stream()
                    .filter(series -> isNamed(series.described(), wanted))
                    .toList();
        }
        if (found.isEmpty()) {
            throw remarks.fatal("--column " + Faults.quote(wanted) + " is not one of " + Names.list(names(all))
                    + Names.suggestion(wanted, names(all)));
        }
        return found;
    }

    static boolean isNamed(String name, @Nullable String wanted) {
        return wanted != null
                && (Names.key(name).equals(Names.key(wanted))
                        || Names.words(name).containsAll(Names.words(wanted))
                        || Names.words(name.toLowerCase(Locale.ROOT))
                                .containsAll(Names.words(wanted.toLowerCase(Locale.ROOT))));
    }

    private static List<String> names(List<Series> series) {
        return series.stream().map(Series::name).toList();
    }
}
