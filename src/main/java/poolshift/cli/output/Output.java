package poolshift.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where a command's words go: results to standard output, warnings and progress to standard error. */
public final class Output {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--json", description = "Print one JSON object on standard output, and nothing else there.")
    public boolean json;

    /** Writes the fields of a result. */
    public interface Fields {
        void writeTo(JsonGenerator json) throws IOException;
    }

    public PrintWriter out() {
        return command.commandLine().getOut();
    }

    public PrintWriter err() {
        return command.commandLine().getErr();
    }

    public void warn(String warning) {
        err().println("warning: " + warning);
    }

    public void note(String note) {
        err().println("note: " + note);
    }

    /** Prints a result as JSON if {@code --json} asks for that, and else for people. */
    public void print(Fields fields, Consumer<PrintWriter> forPeople) {
        if (json) {
            printJson(fields);
        } else {
            forPeople.accept(out());
        }
        out().flush();
    }

    /** Streams the object: an object mapper takes longer to load than most commands take to run. */
    private void printJson(Fields fields) {
        try (JsonGenerator generator = new JsonFactory().createGenerator(out())) {
            generator.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
            generator.writeStartObject();
            fields.writeTo(generator);
            generator.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        out().println();
    }
}
