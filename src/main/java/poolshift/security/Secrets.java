package poolshift.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;

/** Reads secrets from files and the environment. No error quotes what it read. */
public final class Secrets {
    private static final int MAX_FILE_BYTES = 16 << 20;
    private static final int MAX_FAULTS = 20;

    private Secrets() {}

    /** The one line of a file, without its line end. */
    public static Secret fromFile(Path file) {
        List<String> lines = text(file).lines().filter(line -> !line.isBlank()).toList();
        if (lines.size() != 1) {
            throw new BadInput(file + ": " + (lines.isEmpty() ? "the file is empty" : "the file has several lines")
                    + "; it must hold the secret alone, on one line");
        }
        return new Secret(lines.get(0));
    }

    /** From the file if one is named, and else from the environment. */
    public static Optional<Secret> find(@Nullable Path file, String variable) {
        if (file != null) {
            return Optional.of(fromFile(file));
        }
        return Optional.ofNullable(System.getenv(variable))
                .filter(value -> !value.isEmpty())
                .map(Secret::new);
    }

    /** A file with a name and its secret on each line, parted by white space or a colon; {@code #} opens a comment line. */
    public static Map<String, Secret> byName(Path file) {
        Map<String, Secret> secrets = new LinkedHashMap<>();
        List<String> faults = new ArrayList<>();
        List<String> lines = text(file).lines().map(String::strip).toList();
        for (int i = 0; i < lines.size() && faults.size() < MAX_FAULTS; i++) {
            String line = lines.get(i);
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            String[] words = line.split("\\s++|:", 2);
            if (words.length < 2 || words[0].isEmpty() || words[1].isEmpty()) {
                faults.add(file + ":" + (i + 1) + ": expected a name, a space and its secret");
            } else if (secrets.putIfAbsent(words[0], new Secret(words[1].strip())) != null) {
                faults.add(file + ":" + (i + 1) + ": an earlier line has the same name");
            }
        }
        if (faults.isEmpty() && secrets.isEmpty()) {
            faults.add(file + ": the file is empty; each line must hold a name, a space and its secret");
        }
        if (!faults.isEmpty()) {
            throw new BadInput(faults);
        }
        return secrets;
    }

    /** A whole file, without a byte-order mark. */
    static String text(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
            if (bytes.length > MAX_FILE_BYTES) {
                throw new BadInput(file + ": the file is larger than " + (MAX_FILE_BYTES >> 20) + " MB");
            }
            String text = new String(bytes, UTF_8);
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (NoSuchFileException e) {
            throw new BadInput(file + ": no such file");
        } catch (AccessDeniedException e) {
            throw new BadInput(file + ": this user may not read the file");
        } catch (IOException e) {
            throw new BadInput(file + ": cannot be read (" + e.getMessage() + ")");
        }
    }
}
