package poolshift.cli.output;

/** What the process tells a script. */
public final class ExitStatus {
    public static final int DONE = 0;
    public static final int NOT_ADEQUATE = 1;
    public static final int BAD_INPUT = 2;
    public static final int UNDECIDED = 3;
    public static final int FAILED = 4;

    private ExitStatus() {}
}
