package poolshift.replay;

/** One strategy at work. It is given each day in turn, and tells a {@link Tally} when its pumps ran. */
interface Runner {
    void runDay(int index);

    default void finish() {}
}
