package poolshift.solar;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;

/** A point on Earth, in degrees north and east. */
record Place(double latitude, double longitude) {
    /** The latitude of California, where the paper's pools are. */
    private static final int USUAL_LATITUDE = 36;

    /** Zones that lie far from their region's latitude, or from their clock's meridian. */
    private static final Map<String, Place> CITIES = Map.ofEntries(
            Map.entry("Madrid", new Place(40, -4)),
            Map.entry("Lisbon", new Place(39, -9)),
            Map.entry("Paris", new Place(47, 2)),
            Map.entry("Brussels", new Place(51, 4)),
            Map.entry("Amsterdam", new Place(52, 5)),
            Map.entry("Berlin", new Place(51, 10)),
            Map.entry("London", new Place(52, -1)),
            Map.entry("Rome", new Place(42, 12)),
            Map.entry("Athens", new Place(38, 24)),
            Map.entry("Istanbul", new Place(40, 31)),
            Map.entry("Stockholm", new Place(59, 18)),
            Map.entry("Oslo", new Place(60, 11)),
            Map.entry("Helsinki", new Place(61, 25)),
            Map.entry("Johannesburg", new Place(-28, 26)),
            Map.entry("Cairo", new Place(30, 31)),
            Map.entry("Auckland", new Place(-38, 175)),
            Map.entry("Honolulu", new Place(21, -158)),
            Map.entry("Brisbane", new Place(-27, 153)),
            Map.entry("Darwin", new Place(-12, 131)),
            Map.entry("Phoenix", new Place(33, -112)),
            Map.entry("Mexico_City", new Place(19, -99)),
            Map.entry("Bogota", new Place(5, -74)),
            Map.entry("Lima", new Place(-12, -77)),
            Map.entry("Sao_Paulo", new Place(-23, -47)),
            Map.entry("Santiago", new Place(-33, -71)),
            Map.entry("Montevideo", new Place(-35, -56)),
            Map.entry("Buenos_Aires", new Place(-35, -58)),
            Map.entry("Singapore", new Place(1, 104)),
            Map.entry("Jakarta", new Place(-6, 107)),
            Map.entry("Kolkata", new Place(21, 78)));

    private static final List<Map.Entry<String, Integer>> REGION_LATITUDES = List.of(
            Map.entry("Europe/", 48),
            Map.entry("Australia/", -33),
            Map.entry("America/Argentina/", -33),
            Map.entry("Africa/", 5),
            Map.entry("Asia/", 28),
            Map.entry("Indian/", -15),
            Map.entry("Pacific/", -10));

    /** Near enough for a shape: the right season, and noon within about an hour. */
    static Place guess(ZoneId zone, Instant when) {
        String id = zone.getId();
        Place city = CITIES.get(id.substring(id.lastIndexOf('/') + 1));
        if (city != null) {
            return city;
        }
        int latitude = REGION_LATITUDES.stream()
                .filter(region -> id.startsWith(region.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(USUAL_LATITUDE);
        return new Place(latitude, zone.getRules().getStandardOffset(when).getTotalSeconds() / 3600.0 * 15);
    }
}
