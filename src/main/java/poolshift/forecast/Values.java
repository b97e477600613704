package poolshift.forecast;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import poolshift.table.BadValue;
import poolshift.table.Content;
import poolshift.table.DecimalMark;
import poolshift.table.Faults;
import poolshift.table.Limits;
import poolshift.table.Names;
import poolshift.table.Numeral;
import poolshift.table.Row;
import poolshift.table.Unit;
import poolshift.table.Unsettled;

/** The numbers of one series, in kW, or in kWh where its unit is one of energy. */
final class Values {

    private final Sheet sheet;
    private final int column;
    private final int unitColumn;
    private final ReadOptions options;
    private final boolean shapeOnly;
    private final Remarks remarks;
    private final Survey<DecimalMark> mark;
    private @Nullable Unit unit;
    private boolean metAmbiguous;

    /** @param shapeOnly whether the scale is of no account, so that a missing unit or peak is no fault */
    Values(
            Sheet sheet,
            SeriesChoice.Series series,
            int unitColumn,
            ReadOptions options,
            boolean shapeOnly,
            Remarks remarks) {
        this.sheet = sheet;
        this.column = series.column();
        this.unitColumn = unitColumn;
        this.options = options;
        this.shapeOnly = shapeOnly;
        this.remarks = remarks;
        this.mark = new Survey<>(options.decimalMark(), sheet, row -> provenMark(row.cell(column)));
        Unit stated = Unit.inName(sheet.header().cell(column))
                .or(() -> Unit.inName(series.described()))
                .orElse(sheet.source().unit);
        Unit customary = Quantity.isSunlight(series.name()) ? Unit.IRRADIANCE : null;
        this.unit = stated != null ? stated : options.unit() != null ? options.unit() : customary;
        if (stated != null && options.unit() != null && stated != options.unit()) {
            remarks.note("The file is in " + stated.symbol() + ", so --unit is not used; --scale changes its size.");
        }
    }

    private static Optional<DecimalMark> provenMark(String text) {
        try {
            return Numeral.parse(text).provenMark();
        } catch (BadValue e) {
            return Optional.empty();
        }
    }

    Unit unit() {
        return unit != null ? unit : Unit.KW;
    }

    /** NaN for time not covered, and for a value at fault. */
    double of(Row row) {
        String text = row.cell(column);
        if (Content.isEmpty(text)) {
            return Double.NaN;
        }
        String rowUnit = row.cell(unitColumn);
        boolean unitBeside = !rowUnit.isEmpty()
                && Character.isDigit(text.charAt(text.length() - 1))
                && Unit.named(rowUnit).isPresent();
        Double value = remarks.read(row, column, unitBeside ? text + " " + rowUnit : text, this::read);
        return value == null ? Double.NaN : value;
    }

    boolean isNothing(Row row) {
        return row.cell(column).matches("[0.,]*");
    }

    /** For when all rows are read. */
    void noteUnusedOptions() {
        if (options.peakKw() != null && !unit().isSunlight()) {
            remarks.note("This is no irradiance, so --peak-kw is not used; --scale changes its size.");
        }
        if (options.decimalMark() != null && !metAmbiguous) {
            remarks.note("No value here has two readings, so --decimal is not used.");
        }
    }

    private double read(String text) {
        Numeral numeral = Numeral.parse(text);
        double value = Math.max(0, number(numeral)) * factor(unitOf(numeral)) * options.scale();
        if (!(value <= Limits.KW)) {
            throw new BadValue("is more than any plant makes");
        }
        return value;
    }

    private double number(Numeral numeral) {
        DecimalMark usual = sheet.source().decimalMark;
        Optional<DecimalMark> proven = numeral.provenMark();
        if (!numeral.isAmbiguous()) {
            if (proven.isPresent() && !proven.equals(mark.answer())) {
                throw new BadValue("has a decimal " + proven.get().name().toLowerCase(Locale.ROOT) + ", unlike "
                        + (options.decimalMark() != null ? "--decimal" : "the values before it"));
            }
            return numeral.value(DecimalMark.POINT);
        }
        metAmbiguous = true;
        // Where a point is usual, a comma may still be the decimal mark of a spreadsheet that quotes it.
        boolean readsAsUsual = usual == DecimalMark.COMMA || numeral.value(DecimalMark.POINT) == numeral.small();
        return numeral.value(mark.answer()
                .or(() -> Optional.ofNullable(readsAsUsual ? usual : null))
                .orElseThrow(() -> new Unsettled("may have a fraction or thousands, and no value here settles it; "
                        + "give --decimal point or --decimal comma")));
    }

    private Unit unitOf(Numeral numeral) {
        if (numeral.unit().isEmpty()) {
            if (unit == null && !shapeOnly) {
                throw remarks.fatal("the unit of " + Faults.quote(sheet.header().cell(column))
                        + " is not known; give --unit, or put it in the name, as in solar_kw"
                        + Names.suggestion(sheet.header().cell(column), Set.of("kw")));
            }
            return unit();
        }
        Unit own = Unit.named(numeral.unit()).orElseThrow(() -> new BadValue("is not a number"));
        if (unit == null) {
            unit = own;
        }
        if (own.isEnergy() != unit.isEnergy() || own.isSunlight() != unit.isSunlight()) {
            throw new BadValue("is not the same quantity as the rest, which are in " + unit.symbol());
        }
        return own;
    }

    private double factor(Unit of) {
        Double peakKw = options.peakKw();
        if (of.isSunlight() && peakKw == null && !shapeOnly) {
            throw remarks.fatal(
                    0, "this is irradiance in " + of.symbol() + "; give --peak-kw, the plant's power at 1000 W/m²");
        }
        return of.kilo() * (of.isSunlight() && peakKw != null ? peakKw : 1);
    }
}
