package poolshift.solar;

import static java.lang.Math.PI;
import static java.lang.Math.cos;
import static java.lang.Math.sin;
import static java.lang.Math.toRadians;

import java.util.Random;
import poolshift.model.Forecast;
import poolshift.model.Horizon;

/** Solar output computed from the sun's position, for when there is no forecast. A clear noon gives 1 kW. */
public final class SolarDay {
    private static final double DAY_MS = 86_400_000;
    private static final long J2000_MS = 946_728_000_000L;
    private static final int SAMPLES_PER_SLOT = 5;
    private static final double CLOUD_MEMORY_HOURS = 1.5;
    private static final double DEEPEST_SHADE = 0.4;

    private SolarDay() {}

    /** At a place guessed from the horizon's zone. */
    public static Forecast clearSky(Horizon horizon) {
        Place place = Place.guess(horizon.zone(), horizon.start());
        return clearSky(horizon, place.latitude(), place.longitude());
    }

    /** In degrees north and east. */
    public static Forecast clearSky(Horizon horizon, double latitude, double longitude) {
        double[] kw = new double[horizon.slots()];
        double sampleMs = horizon.slot().toMillis() / (double) SAMPLES_PER_SLOT;
        for (int slot = 0; slot < kw.length; slot++) {
            for (int sample = 0; sample < SAMPLES_PER_SLOT; sample++) {
                double days = (horizon.startMsOf(slot) - J2000_MS + (sample + 0.5) * sampleMs) / DAY_MS;
                kw[slot] += shareOfNoon(days, toRadians(latitude), toRadians(longitude)) / SAMPLES_PER_SLOT;
            }
        }
        return Forecast.of(horizon, kw);
    }

    /** The clear sky under drifting cloud. The same seed gives the same cloud. */
    public static Forecast cloudy(Horizon horizon, long seed) {
        double[] kw = clearSky(horizon).meanKw(horizon);
        Random random = new Random(seed);
        double memory = Math.exp(-horizon.slotHours() / CLOUD_MEMORY_HOURS);
        double cloud = random.nextGaussian();
        for (int slot = 0; slot < kw.length; slot++) {
            cloud = memory * cloud + Math.sqrt(1 - memory * memory) * random.nextGaussian();
            kw[slot] *= 1 - DEEPEST_SHADE * Math.tanh(Math.max(0, cloud));
        }
        return Forecast.of(horizon, kw);
    }

    /** The almanac's low-precision sun, good to a minute of time; {@code days} count from noon on 2000-01-01. */
    private static double shareOfNoon(double days, double latitude, double longitude) {
        double meanLongitude = toRadians(280.460 + 0.9856474 * days);
        double anomaly = toRadians(357.528 + 0.9856003 * days);
        double ecliptic = meanLongitude + toRadians(1.915 * sin(anomaly) + 0.020 * sin(2 * anomaly));
        double tilt = toRadians(23.439);
        double declination = Math.asin(sin(tilt) * sin(ecliptic));
        double rightAscension = Math.atan2(cos(tilt) * sin(ecliptic), cos(ecliptic));
        double hourAngle = 2 * PI * days + longitude + meanLongitude - rightAscension;
        double steady = sin(latitude) * sin(declination);
        double swing = cos(latitude) * cos(declination);
        double noon = irradiance(steady + swing);
        return noon > 0 ? irradiance(steady + swing * cos(hourAngle)) / noon : 0;
    }

    /** Haurwitz's clear sky, from the sine of the sun's height, without its constant. */
    private static double irradiance(double height) {
        return height > 0 ? height * Math.exp(-0.057 / height) : 0;
    }
}
