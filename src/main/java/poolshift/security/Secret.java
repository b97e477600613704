package poolshift.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** A password, token or key. It stays out of any log, since {@code toString} does not show it. */
public final class Secret {
    private final String text;

    public Secret(String text) {
        this.text = text;
    }

    public char[] chars() {
        return text.toCharArray();
    }

    public byte[] bytes() {
        return text.getBytes(UTF_8);
    }

    /** Takes the same time however much of the attempt is right. */
    public boolean matches(String attempt) {
        return MessageDigest.isEqual(attempt.getBytes(UTF_8), bytes());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Secret secret && matches(secret.text);
    }

    @Override
    public int hashCode() {
        return 0; // A hash would tell something about the text.
    }

    @Override
    public String toString() {
        return "(secret)";
    }
}
