package poolshift.cli;

/** What the process tells a script. */
final class ExitStatus {
    static final int DONE = 0;
    static final int NOT_ADEQUATE = 1;
    static final int BAD_INPUT = 2;
    static final int UNDECIDED = 3;
    static final int FAILED = 4;

    private ExitStatus() {}
}
