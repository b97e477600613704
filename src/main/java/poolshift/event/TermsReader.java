package poolshift.event;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import poolshift.fleet.Spellings;
import poolshift.model.BadInput;
import poolshift.model.EventTerms;
import poolshift.model.Figures;
import poolshift.model.FleetDay;
import poolshift.model.Group;
import poolshift.table.BadValue;
import poolshift.table.DateOrder;
import poolshift.table.DecimalMark;
import poolshift.table.Faults;
import poolshift.table.Numeral;
import poolshift.table.Timestamps;
import poolshift.table.Timestamps.Written;
import poolshift.table.Unit;

/** Reads the values of one file's entries, as people type them. */
final class TermsReader {
    private static final Pattern BARE_CLOCK =
            Pattern.compile("(?i)noon|midnight|\\d{1,4}([:.h]\\d*){0,2}\\h*([ap]\\.?\\h?m?\\.?|h|uhr)?");
    private static final Pattern DOTTED_DATE = Pattern.compile("\\d+\\.\\d+\\.\\d{4}|\\d{4}\\..*");

    private final FleetDay day;
    private final Timestamps timestamps;
    private final @Nullable DecimalMark mark;
    private final Entries entries;
    private final Consumer<String> warnings;

    TermsReader(Entries entries, FleetDay day, EventsFile.Hints hints, Consumer<String> warnings) {
        this.day = day;
        this.warnings = warnings;
        this.entries = entries;
        DateOrder order = hints.dateOrder() != null
                ? hints.dateOrder()
                : only(entries.cells(Field.DATE, Field.START, Field.END).map(Timestamps::provenOrder));
        timestamps = new Timestamps(() -> order);
        mark = hints.decimal() != null
                ? hints.decimal()
                : only(entries.cells(Field.LIMIT_KW, Field.TARGET_KW).map(TermsReader::provenMark));
    }

    /** Null unless the file proves one, and only one. */
    private static <T> @Nullable T only(Stream<Optional<T>> proofs) {
        List<T> proven = proofs.flatMap(Optional::stream).distinct().toList();
        return proven.size() == 1 ? proven.get(0) : null;
    }

    private static Optional<DecimalMark> provenMark(String text) {
        try {
            return Numeral.parse(text).provenMark();
        } catch (BadValue e) {
            return Optional.empty();
        }
    }

    /** @throws BadInput with a cause for each value that cannot be read */
    EventTerms read(Entry entry, Collection<Group> groups) {
        List<String> causes = new ArrayList<>();
        Written dated = value(entry, Field.DATE, timestamps::parse, causes);
        Written midnight =
                new Written((dated == null ? day.date() : dated.local().toLocalDate()).atStartOfDay(), null);
        Written start = value(entry, Field.START, text -> time(text, midnight), causes);
        Written from = start == null ? midnight : start;
        Written end = value(entry, Field.END, text -> end(text, from, entry), causes);
        Duration length = value(entry, Field.MINUTES, Spellings::anyMinutes, causes);
        Group group = value(entry, Field.GROUP, text -> group(text, groups), causes);
        Double limitKw =
                value(entry, Field.LIMIT_KW, text -> kw(text, entry.columns().unit(Field.LIMIT_KW)), causes);
        Double targetKw =
                value(entry, Field.TARGET_KW, text -> kw(text, entry.columns().unit(Field.TARGET_KW)), causes);
        Boolean emergency = value(entry, Field.EMERGENCY, Spellings::yesOrNo, causes);
        Duration returnTime = value(entry, Field.RETURN_MINUTES, Spellings::anyMinutes, causes);
        if (!causes.isEmpty()) {
            throw new BadInput(causes);
        }
        boolean wholeDate = dated != null && end == null && length == null;
        return new EventTerms(
                entry.cell(Field.ID),
                start == null && dated == null ? null : instant(from, entry),
                wholeDate
                        ? midnight.local()
                                .plusDays(1)
                                .atZone(day.horizon().zone())
                                .toInstant()
                        : end == null ? null : instant(end, entry),
                length,
                group == null ? Group.FLEET : group,
                limitKw,
                targetKw,
                Boolean.TRUE.equals(emergency),
                returnTime);
    }

    private static <T> @Nullable T value(Entry entry, Field field, Function<String, T> spelling, List<String> causes) {
        String text = entry.cell(field);
        try {
            return text.isEmpty() ? null : spelling.apply(text);
        } catch (BadValue e) {
            causes.add(e.about(field.label(), text));
        } catch (BadInput e) {
            causes.addAll(e.faults());
        }
        return null;
    }

    private static boolean isBareClock(String text) {
        return BARE_CLOCK.matcher(text).matches() && !DOTTED_DATE.matcher(text).matches();
    }

    /** A bare clock time is on the day, and at the offset, of the other. */
    private Written time(String text, Written other) {
        if (isBareClock(text)) {
            return new Written(
                    other.local().toLocalDate().atStartOfDay().plusSeconds(Spellings.clockSeconds(text)),
                    other.offset());
        }
        if (text.matches("\\d\\d?:\\d\\d.*")) {
            throw new BadValue("is neither one time of day, such as 16:00, nor a date and time");
        }
        return timestamps.parse(text);
    }

    private Written end(String text, Written start, Entry entry) {
        Written end = time(text, start);
        boolean midnight = end.local().toLocalTime().equals(LocalTime.MIDNIGHT);
        if (!isBareClock(text)
                || end.local().isAfter(start.local())
                || (end.local().equals(start.local()) && !midnight)) {
            return end;
        }
        if (!midnight) {
            warnings.accept("on line " + entry.line() + ", end " + Faults.quote(text)
                    + " is before the start, and so on the next day");
        }
        return new Written(end.local().plusDays(1), end.offset());
    }

    private Instant instant(Written time, Entry entry) {
        ZoneId zone = day.horizon().zone();
        Instant instant = time.in(zone);
        if (time.offset() == null
                && zone.getRules().getValidOffsets(time.local()).size() != 1) {
            warnings.accept("on line %d, the clocks change at %s, so it is taken as %s"
                    .formatted(entry.line(), time.local(), instant.atZone(zone).toOffsetDateTime()));
        }
        return instant;
    }

    private static Group group(String text, Collection<Group> known) {
        Group group;
        try {
            group = Group.parse(text);
        } catch (BadInput e) {
            throw new BadValue(e.faults().get(0));
        }
        group.requireAmong(known);
        return group;
    }

    private double kw(String text, Unit bare) {
        Numeral number = Numeral.parse(text);
        Unit unit = number.unit().isEmpty()
                ? bare
                : Unit.named(number.unit())
                        .filter(named -> !named.isEnergy() && !named.isSunlight())
                        .orElseThrow(() -> new BadValue("is not a power such as 40, 40 kW or 1.5 MW"));
        boolean point = !text.contains(",") && (entries.typed() || (mark == null && entries.commaSeparated()));
        if (!point && mark == null && number.isAmbiguous()) {
            throw new BadValue("may be %s or %s; give --decimal point or --decimal comma"
                    .formatted(Figures.plain(number.small(), 3), Figures.plain(number.large())));
        }
        return number.value(point || mark == null ? DecimalMark.POINT : mark) * unit.kilo();
    }
}
