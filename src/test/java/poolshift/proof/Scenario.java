package poolshift.proof;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import poolshift.control.api.ControlSettings;
import poolshift.device.Model;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Group;
import poolshift.model.MotorLimits;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.plan.Policy;

/** A fleet, a few days, and all that befalls it, drawn from one seed. The pumps that are no relays are native. */
record Scenario(
        long seed,
        ControlSettings settings,
        LocalDate firstDay,
        List<Pump> fleet,
        Map<String, Model> relays,
        List<Incident> incidents,
        Programme programme) {
    static final int DAYS = 4;
    /** The seeds below it have no groups, so that each keeps the story for which a test names it. */
    static final long FIRST_SEED_WITH_EVENTS = 10_000;

    static final long SECOND = 1000;
    static final long MINUTE = 60 * SECOND;
    static final long HOUR = 60 * MINUTE;
    static final long FOR_EVER_MS = 1000 * HOUR;

    /** Each with how often it comes to a fleet in a day at most, and how long it lasts. */
    enum Kind {
        /** Messages are lost, late, doubled and so reordered. */
        NOISE(3, 2 * MINUTE, 6 * HOUR),
        PARTITION(2, 20 * SECOND, 8 * HOUR),
        /** Long enough for the pump's own daily run. */
        LONG_PARTITION(0.1, 26 * HOUR, 55 * HOUR),
        POWER_CUT(2, 5 * SECOND, 4 * HOUR),
        BROKER_DOWN(0.5, 10 * SECOND, 4 * HOUR),
        CRASH(0.7, 3 * SECOND, 6 * HOUR),
        CRASH_BEFORE_STORE(0.3, 3 * SECOND, 2 * HOUR),
        CRASH_BEFORE_SEND(0.5, 3 * SECOND, 2 * HOUR),
        /** The gateway's clock jumps by up to three hours either way, and later back. */
        WRONG_CLOCK(0.6, MINUTE, 3 * HOUR),
        /** The box boots in 1970, and learns the time some minutes later. */
        BOOT_WITHOUT_CLOCK(0.2, 30 * SECOND, 2 * HOUR),
        PRESS(1.5, SECOND, SECOND),
        ORDER_ON(0.7, 5 * MINUTE, 3 * HOUR),
        ORDER_OFF(0.7, 5 * MINUTE, 3 * HOUR),
        SERVICE(0.5, 5 * MINUTE, 8 * HOUR),
        LIMIT(0.6, 10 * MINUTE, 6 * HOUR),
        FROST(0.2, HOUR, 14 * HOUR),
        DRY(0.4, 30 * MINUTE, 8 * HOUR),
        /** A row leaves the fleet file, and comes back. */
        REMOVAL(0.3, MINUTE, 8 * HOUR),
        /** A relay's row gets another id. */
        RENAME(1, SECOND, SECOND),
        /** Every write fails. Sometimes an order comes meanwhile, and the gateway is killed soon after. */
        STORE_FAULT(0.3, SECOND, 20 * MINUTE),
        /** Each start resets the relay, before or just after it answers. */
        BROWN_OUT(0.3, 10 * MINUTE, 30 * HOUR),
        DISOBEDIENCE(0.3, MINUTE, 6 * HOUR),
        /** The relay closes, and nothing turns. */
        OPEN_BREAKER(0.3, MINUTE, 6 * HOUR),
        /** Every five minutes its meter shows, for a moment, nothing or ten times too much. */
        LYING_METER(0.5, 10 * MINUTE, 8 * HOUR),
        /** The temperature jumps far for one reading, and generation reads 0 or a hundredfold. */
        LYING_WEATHER(0.5, 10 * MINUTE, 8 * HOUR),
        /** These five strike the fleet's pool controller, if it has one. */
        FREEZE(1, 10 * MINUTE, 14 * HOUR),
        SPA(2, MINUTE, 4 * HOUR),
        SERVICE_MODE(1, MINUTE, 6 * HOUR),
        HEATING(1, HOUR, 14 * HOUR),
        CLEAN_RESTART(1, 5 * SECOND, 5 * MINUTE);

        private final double perDay;
        private final long shortestMs;
        private final long longestMs;

        Kind(double perDay, long shortestMs, long longestMs) {
            this.perDay = perDay;
            this.shortestMs = shortestMs;
            this.longestMs = longestMs;
        }
    }

    /** The share, from 0 to 1, says how hard it strikes. */
    record Incident(Kind kind, int pump, long fromMs, long lengthMs, double share) {}

    private record Place(String zone, String firstDay) {}

    /** All but the first three hold a change of the clocks. */
    private static final List<Place> PLACES = List.of(
            new Place("America/Los_Angeles", "2024-06-20"),
            new Place("Asia/Kathmandu", "2024-12-30"),
            new Place("UTC", "2024-02-27"),
            new Place("America/Los_Angeles", "2024-03-09"),
            new Place("Europe/Berlin", "2024-10-25"),
            new Place("Australia/Lord_Howe", "2024-10-04"));

    private static final List<Model> MODELS = List.copyOf(EnumSet.range(Model.NATIVE, Model.NJSPC));
    private static final List<Model> ZIGBEE_PLUGS =
            List.of(Model.ZIGBEE, Model.ZIGBEE_COUNTDOWN, Model.ZIGBEE_UNASKED, Model.ZIGBEE_ENDPOINT);

    static Scenario of(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Place place = PLACES.get(random.nextInt(PLACES.size()));
        // Whole hours are whole slots, so that the checker need not round windows.
        int slotMinutes = place.zone().endsWith("Howe") ? pick(random, 15, 30) : pick(random, 15, 15, 20, 30, 60);
        ControlSettings settings = new ControlSettings(
                ZoneId.of(place.zone()),
                Duration.ofMinutes(slotMinutes),
                random.nextInt(3) == 0 ? Policy.EDP : Policy.EDP_PLUS,
                random.nextBoolean(),
                ControlSettings.DEFAULT_STAGGER,
                ControlSettings.Pace.REAL,
                ControlSettings.Protection.DEFAULT);
        List<Pump> fleet = new ArrayList<>();
        Map<String, Model> relays = new HashMap<>();
        for (int count = random.nextInt(3, 7); fleet.size() < count; ) {
            Pump pump = pump("p" + fleet.size(), random);
            Model drawn = MODELS.get(random.nextInt(MODELS.size()));
            // Drawn apart, so that a further model leaves the rest of each seed as it is.
            Model model = drawn == Model.ZIGBEE ? ZIGBEE_PLUGS.get((int) (seed % ZIGBEE_PLUGS.size())) : drawn;
            boolean taken = relays.values().stream().anyMatch(other -> other.kind == model.kind);
            if (random.nextInt(3) == 0 && model != Model.NATIVE && !taken) {
                relays.put(pump.id(), model);
                pump = pump.withDevice(model.device());
            }
            fleet.add(pump);
        }
        Scenario scenario = new Scenario(
                seed, settings, LocalDate.parse(place.firstDay()), fleet, relays, new ArrayList<>(), Programme.NONE);
        scenario.drawIncidents(random);
        return seed < FIRST_SEED_WITH_EVENTS ? scenario : scenario.withEvents(random);
    }

    /** One in five has no faults, so that what the gateway foretells and reports can be held to the truth. */
    private Scenario withEvents(SplittableRandom random) {
        Scenario grouped = new Scenario(
                seed,
                random.nextInt(4) == 0 ? makingUp(settings) : settings,
                firstDay,
                fleet.stream()
                        .map(pump -> pump.withGroup(Programme.group(random)))
                        .toList(),
                relays,
                random.nextInt(5) == 0 ? List.of() : incidents,
                Programme.NONE);
        return grouped.with(Programme.draw(grouped, random));
    }

    Scenario with(Programme other) {
        return new Scenario(seed, settings, firstDay, fleet, relays, incidents, other);
    }

    static ControlSettings makingUp(ControlSettings settings) {
        ControlSettings.Protection usual = settings.protection();
        return new ControlSettings(
                settings.zone(),
                settings.slot(),
                settings.policy(),
                settings.fit(),
                settings.maxStagger(),
                settings.pace(),
                new ControlSettings.Protection(
                        usual.frostC(),
                        usual.frostLease(),
                        usual.priming(),
                        usual.dryRunShare(),
                        usual.localHold(),
                        true));
    }

    /** What its motor really draws once it has primed. */
    int drawW(Pump pump) {
        return programme.drawsW().getOrDefault(pump.id(), pump.powerW());
    }

    private static Pump pump(String id, SplittableRandom random) {
        int windowHours = pick(random, 6, 8, 10, 12, 14, 24);
        int fromHour = pick(random, 0, 6, 7, 8, 9, 10, 22);
        int hours = random.nextInt(20) == 0 ? 0 : random.nextInt(2, Math.min(10, windowHours) + 1);
        int maxHours = hours == 0 ? 0 : Math.min(windowHours, hours + pick(random, 0, 0, 0, 2));
        MotorLimits limits = new MotorLimits(
                Duration.ofMinutes(pick(random, 0, 20, 30, 30, 60)),
                Duration.ofMinutes(pick(random, 0, 10, 15, 15, 40)),
                pick(random, 0, 2, 4, 4, 6));
        return new Pump(
                id,
                id,
                pick(random, 750, 1000, 1000, 1500),
                Duration.ofHours(hours),
                Duration.ofHours(maxHours),
                new Window(fromHour * 60, (fromHour + windowHours) * 60),
                limits,
                new Device(random.nextInt(3) == 0 ? DeviceKind.COAP : DeviceKind.MQTT, id, ""),
                random.nextInt(5) > 0,
                true,
                Group.FLEET);
    }

    /** Each kind has a rate of its own in each scenario, so that some are quiet and some are wild. */
    private void drawIncidents(SplittableRandom random) {
        for (Kind kind : Kind.values()) {
            double expected = random.nextInt(3) == 0 ? 0 : random.nextDouble() * kind.perDay * DAYS;
            for (int left = (int) (expected + random.nextDouble()); left > 0; left--) {
                long fromMs = random.nextLong(startMs() + MINUTE, endMs());
                if (random.nextInt(4) == 0) {
                    // Most switching happens just after an interval begins.
                    fromMs += settings.slotMs() - (fromMs - startMs()) % settings.slotMs() + random.nextLong(MINUTE);
                }
                double lengthMs = kind.shortestMs
                        * Math.pow(1.0 * kind.longestMs / kind.shortestMs, Math.sqrt(random.nextDouble()));
                incidents.add(
                        new Incident(kind, random.nextInt(fleet.size()), fromMs, (long) lengthMs, random.nextDouble()));
            }
        }
    }

    static int pick(SplittableRandom random, int... choices) {
        return choices[random.nextInt(choices.length)];
    }

    long startMs() {
        return midnightMs(firstDay);
    }

    long endMs() {
        return midnightMs(firstDay.plusDays(DAYS));
    }

    long midnightMs(LocalDate date) {
        return date.atStartOfDay(settings.zone()).toInstant().toEpochMilli();
    }
}
