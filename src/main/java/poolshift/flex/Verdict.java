package poolshift.flex;

import java.util.Locale;

/** Whether some schedule follows a profile exactly. Only mixed powers can leave that undecided. */
public enum Verdict {
    ADEQUATE,
    INADEQUATE,
    UNDECIDED;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
