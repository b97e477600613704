package poolshift.coap;

import java.time.OffsetDateTime;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;
import poolshift.model.Pump;

/**
 * What a pump gets when it fetches its command. An ON that may have started the motor once must not start it again:
 * only the controller may do that, since it counts the starts.
 */
final class CommandOffer {
    /** Once may be a NAT that changed. After that the controller's retries are withheld too. */
    private static final int RETURNS_THAT_SHOW_A_RESET = 2;

    private final Supplier<OffsetDateTime> clock;
    private Command command;
    private long issuedNs = System.nanoTime();
    private boolean withdrawn;
    private boolean delivered;
    private boolean confirmed;
    /** How often the pump has observed anew since it got this ON, without a word about it. */
    private int returns;

    private boolean reportedOn;

    CommandOffer(Pump pump, Supplier<OffsetDateTime> clock) {
        this.clock = clock;
        command = new Command(pump, false, 0, 0, clock.get(), null, false, false);
    }

    synchronized void replace(Command newer) {
        if (newer.seq() != command.seq()) {
            confirmed = false;
            delivered = false;
            returns = 0;
        }
        command = newer;
        issuedNs = System.nanoTime();
        withdrawn = returns >= RETURNS_THAT_SHOW_A_RESET;
    }

    synchronized void withdraw() {
        withdrawn = true;
    }

    /** @param registers whether the pump begins to observe with this request, as it does after a reboot */
    synchronized Command fetch(boolean registers) {
        if (registers && isUnanswered() && !withdrawn) {
            returns++;
            withdrawn = true;
        }
        Command left = left();
        delivered |= left.on();
        return left;
    }

    /** Whether an ON has gone out that the pump has not confirmed. */
    synchronized boolean isUnanswered() {
        return delivered && !confirmed;
    }

    synchronized boolean isWithdrawn() {
        return command.on() && withdrawn;
    }

    /** Returns the status as the controller is to take it. */
    synchronized Input.Status heard(Input.Status status) {
        Long seq = status.seq();
        boolean wasOn = reportedOn;
        reportedOn = status.on();
        if (status.on()) {
            // An ON cannot start a motor that runs, and may be the renewal that it needs.
            withdrawn &= returns == 0;
            returns = 0;
            confirmed |= seq == null || seq == command.seq();
            return status;
        }
        boolean ownCause = status.cause() != Cause.UNKNOWN && status.cause() != Cause.COMMAND;
        boolean reset = !ownCause && returns > 0 && (seq == null || seq == 0);
        withdrawn |= ownCause || reset || (wasOn && (confirmed || status.cause() == Cause.UNKNOWN));
        returns = 0;
        return reset
                ? new Input.Status(status.pumpId(), false, status.powerW(), seq, Cause.BOOT, status.uptimeS())
                : status;
    }

    /** It may be fetched long after it was issued, so its times are those left now. */
    private Command left() {
        long passedS = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - issuedNs);
        long leaseS = command.on() && !withdrawn ? Math.max(0, command.leaseS() - passedS) : 0;
        Command.Fallback daily = command.fallback();
        if (daily != null) {
            daily = new Command.Fallback(daily.afterS(), Math.max(0, daily.firstInS() - passedS), daily.runS());
        }
        OffsetDateTime issued = passedS == 0 ? command.issued() : clock.get();
        // A pump that was ever commanded drops seq 0, and one that has rebooted still takes the ON's retry after it.
        long seq = isWithdrawn() ? 0 : command.seq();
        return new Command(command.pump(), leaseS > 0, seq, leaseS, issued, daily, command.retry(), command.frost());
    }
}
