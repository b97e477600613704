package poolshift.model;

import org.jspecify.annotations.Nullable;

/** A failure that is no bug and no bad input, such as a busy port. Its message is one plain sentence. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Failure(String sentence) {
        this(sentence, null);
    }

    public Failure(String sentence, @Nullable Throwable cause) {
        super(sentence, cause);
    }
}
