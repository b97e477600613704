package poolshift.cli.option;

import java.time.Duration;
import picocli.CommandLine.Option;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.ControlSettings.Protection;
import poolshift.model.BadInput;
import poolshift.plan.Policy;

/** How the controller plans, and how it protects pumps and pools. */
public final class ControlOptions {
    static final double MAX_SPEED = 100_000;

    @Option(
            names = "--policy",
            paramLabel = "NAME",
            converter = PolicyConverter.class,
            description = "edp+ (default), or the paper's edp.")
    Policy policy = Policy.EDP_PLUS;

    @Option(
            names = "--fit",
            fallbackValue = Settings.FLAG_GIVEN,
            description = "Take the forecast as a shape, and scale each day to the fleet's energy.")
    public boolean fit;

    @Option(
            names = "--stagger",
            paramLabel = "LENGTH",
            converter = DurationConverter.class,
            description =
                    "Pumps switch spread over a twentieth of an interval, at most this long. Default: 60s; 0 is off.")
    Duration stagger = ControlSettings.DEFAULT_STAGGER;

    @Option(
            names = "--frost-c",
            paramLabel = "CELSIUS",
            description = "Pumps run from this air temperature down. Default: 2.")
    double frostC = Protection.DEFAULT.frostC();

    @Option(
            names = "--frost-lease",
            paramLabel = "LENGTH",
            converter = DurationConverter.class,
            description = "The lease in a frost. Default: 12h.")
    Duration frostLease = Protection.DEFAULT.frostLease();

    @Option(
            names = "--priming",
            paramLabel = "LENGTH",
            converter = DurationConverter.class,
            description = "How long after a start power is not judged. Default: 2m.")
    Duration priming = Protection.DEFAULT.priming();

    @Option(
            names = "--dry-run-share",
            paramLabel = "SHARE",
            description = "Below this share of its normal power, a pump is stopped as dry. Default: 0.7.")
    double dryRunShare = Protection.DEFAULT.dryRunShare();

    @Option(
            names = "--local-hold",
            paramLabel = "LENGTH",
            converter = DurationConverter.class,
            description = "How long a pump that a person switched is left alone. Default: 2h.")
    Duration localHold = Protection.DEFAULT.localHold();

    @Option(
            names = "--make-up",
            fallbackValue = Settings.FLAG_GIVEN,
            description = "Add the hours that a pool missed to its next day, as far as its window allows.")
    public boolean makeUp;

    public ControlSettings settings(CalendarOptions calendar, double speed, boolean simulated, boolean alwaysFit) {
        require(
                policy == Policy.EDP_PLUS || policy == Policy.EDP,
                "--policy " + policy.label() + " leaves pumps unfinished, so only plan takes it: use edp+ or edp.");
        require(speed > 0 && speed <= MAX_SPEED, "--speed must be above 0 and at most 100000.");
        require(frostC >= -50 && frostC <= 20, "--frost-c must be from -50 to 20.");
        require(dryRunShare >= 0 && dryRunShare < 1, "--dry-run-share must be from 0 to below 1.");
        require(frostLease.compareTo(calendar.slot) >= 0, "--frost-lease must last at least an interval.");
        return new ControlSettings(
                calendar.zone,
                calendar.slot,
                policy,
                fit || alwaysFit,
                stagger,
                new ControlSettings.Pace(speed, simulated, false),
                new Protection(frostC, frostLease, priming, dryRunShare, localHold, makeUp));
    }

    private static void require(boolean sound, String fault) {
        if (!sound) {
            throw new BadInput(fault);
        }
    }
}
