package poolshift.sim.fault;

import poolshift.sim.device.Message;

/** A {@link Site}'s way to the gateway. */
public interface Wire {
    void send(Message message);

    /** The site has dropped off the network. */
    default void leave() {}

    /** The site is back. The wire calls {@link Site#join} once it has subscribed again. */
    void rejoin();
}
