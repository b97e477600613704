package poolshift.forecast;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import poolshift.table.BadValue;
import poolshift.table.DecimalMark;
import poolshift.table.Faults;
import poolshift.table.Limits;
import poolshift.table.Row;
import poolshift.table.Text;
import poolshift.table.Timestamps;

/** A generation document of the ENTSO-E Transparency Platform, as one row for each point. */
final class EntsoeXml {
    static final String HAS_DOCTYPE = "is XML with a DOCTYPE, which no forecast has";

    private static final Map<String, String> SERIES =
            Map.of("B16", "Solar", "B18", "Wind Offshore", "B19", "Wind Onshore");

    private final Limits limits;
    private final Faults faults;
    private final List<Row> rows = new ArrayList<>();

    /** The text of the latest element of each name. */
    private final Map<String, String> latest = new HashMap<>();

    /** The quantities of the period being read, by position. */
    private final TreeMap<Integer, Row> points = new TreeMap<>();

    private int line;

    EntsoeXml(Limits limits, Faults faults) {
        this.limits = limits;
        this.faults = faults;
    }

    Sheet read(Text text) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        try {
            walk(factory.createXMLStreamReader(text.reader()));
        } catch (XMLStreamException e) {
            throw faults.fatal(
                    e.getLocation() == null ? line : e.getLocation().getLineNumber(),
                    "the XML is malformed or cut off");
        } catch (MissingResourceException e) {
            // The JDK's parser has no message for a bad character in a DOCTYPE.
            throw faults.fatal(line, HAS_DOCTYPE);
        }
        if (rows.isEmpty()) {
            throw faults.fatal(
                    0,
                    latest.containsKey("text") || latest.containsKey("ERR_DESC")
                            ? "is an error message, not a forecast: "
                                    + Faults.printable(latest("text") + latest("ERR_DESC"), 200)
                            : "is XML, but no generation forecast from ENTSO-E; ask other sources for CSV or JSON");
        }
        Source source = new Source("entsoe-xml").oneValueARow("mw", "series").with(DecimalMark.POINT);
        return Sheet.of(source, new Row(0, List.of("start", "end", "series", "MW")), rows);
    }

    private void walk(XMLStreamReader xml) throws XMLStreamException {
        // The parser keeps every name that it meets, so their number needs a bound too.
        Set<String> names = new HashSet<>();
        StringBuilder content = new StringBuilder();
        int depth = 0;
        int elements = 0;
        while (xml.hasNext()) {
            int event = xml.next();
            line = xml.getLocation().getLineNumber();
            if (event == XMLStreamConstants.START_ELEMENT) {
                names.add(xml.getLocalName());
                for (int i = 0; i < xml.getAttributeCount(); i++) {
                    names.add(xml.getAttributeName(i).getPrefix() + xml.getAttributeLocalName(i));
                }
                require(++depth, Limits.DEPTH, "levels of nesting");
                require(++elements, limits.tokens(), "XML elements");
                content.setLength(0);
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                depth--;
                closed(
                        xml.getLocalName().substring(xml.getLocalName().indexOf(':') + 1),
                        content.toString().strip());
                content.setLength(0);
            } else if (event == XMLStreamConstants.CHARACTERS) {
                content.append(xml.getText());
            } else if (event == XMLStreamConstants.DTD) {
                throw faults.fatal(line, HAS_DOCTYPE);
            } else if (event == XMLStreamConstants.PROCESSING_INSTRUCTION) {
                names.add(xml.getPITarget());
            }
            require(names.size(), Limits.NAMES, "kinds of element");
        }
    }

    private void require(int count, int limit, String what) {
        if (count > limit) {
            throw faults.fatal(line, Limits.exceeded(what, limit));
        }
    }

    private void closed(String element, String text) {
        switch (element) {
            case "Point" -> addPoint();
            case "Period" -> addPeriod();
            case "TimeSeries" -> latest.clear();
            default -> latest.put(element, text);
        }
    }

    private void addPoint() {
        String position = latest("position");
        if (latest.containsKey("quantity")) {
            Row point = new Row(line, List.of(latest("quantity")));
            if (!position.matches("0*[1-9]\\d{0,6}") || points.put(Integer.valueOf(position), point) != null) {
                faults.add(line, "position " + Faults.quote(position) + " is repeated, or is not a number from 1");
            }
        }
        latest.remove("position");
        latest.remove("quantity");
    }

    /** Position 1 begins at the period's start. Curve type A03 leaves out each point that repeats the last. */
    private void addPeriod() {
        if (points.isEmpty()) {
            return;
        }
        Function<String, Instant> time =
                text -> new Timestamps(() -> null).parse(text).in(ZoneOffset.UTC);
        Instant start = field("start", time);
        Instant end = field("end", time);
        Duration step = field("resolution", Timestamps::length);
        String unit = latest.getOrDefault("quantity_Measure_Unit.name", "MAW");
        if (!unit.equals("MAW")) {
            throw faults.fatal(line, "the unit " + Faults.quote(unit) + " is not MAW, megawatts");
        }
        if (start.plus(step.multipliedBy(points.lastKey() - 1)).compareTo(end) >= 0) {
            throw faults.fatal(line, "position " + points.lastKey() + " lies past the end of its period");
        }
        String type = latest.getOrDefault("psrType", "quantity");
        String series = SERIES.getOrDefault(type, Faults.printable(type, 20))
                + (latest.containsKey("outBiddingZone_Domain.mRID") ? " consumption" : "");
        points.forEach((position, point) -> {
            Integer next = points.higherKey(position);
            Instant until = !latest("curveType").equals("A03")
                    ? start.plus(step.multipliedBy(position))
                    : next == null ? end : start.plus(step.multipliedBy(next - 1));
            Instant from = start.plus(step.multipliedBy(position - 1));
            rows.add(new Row(point.line(), List.of(from.toString(), until.toString(), series, point.cell(0))));
        });
        points.clear();
    }

    private <T> T field(String name, Function<String, T> reading) {
        try {
            return reading.apply(latest(name));
        } catch (BadValue e) {
            throw faults.fatal(line, "in the period that ends here, " + e.about(name, latest(name)));
        }
    }

    private String latest(String name) {
        return latest.getOrDefault(name, "");
    }
}
