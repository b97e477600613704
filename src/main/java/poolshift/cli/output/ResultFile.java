package poolshift.cli.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.model.Failure;

/** A file that a command writes beside its output. */
public final class ResultFile {
    /** Writes the text of the file. */
    public interface Content {
        void writeTo(Writer out) throws IOException;
    }

    private ResultFile() {}

    /** Does nothing if no file was asked for, and refuses to write over any of the command's other files. */
    public static void write(@Nullable Path file, Content content, @Nullable Path... others) {
        if (file == null) {
            return;
        }
        try {
            for (Path other : others) {
                if (other != null && Files.exists(file) && Files.exists(other) && Files.isSameFile(file, other)) {
                    throw new BadInput(file + ": this command also uses that file, so it was not written over");
                }
            }
            try (Writer out = Files.newBufferedWriter(file)) {
                content.writeTo(out);
            } catch (UncheckedIOException e) {
                throw e.getCause();
            }
        } catch (NoSuchFileException e) {
            throw new BadInput(file + ": cannot be written, because its folder does not exist");
        } catch (AccessDeniedException e) {
            throw new Failure(file + ": cannot be written: permission denied", e);
        } catch (IOException e) {
            String reason = e instanceof FileSystemException refusal ? refusal.getReason() : e.getMessage();
            throw new Failure(file + ": cannot be written: " + reason, e);
        }
    }
}
