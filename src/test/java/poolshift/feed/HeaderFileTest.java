package poolshift.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderFileTest {
    private static final URI EAST = URI.create("https://east.example/");
    private static final URI WEST = URI.create("http://west.example:8080/");

    @TempDir
    Path folder;

    private HeaderFile read(String text, Charset charset) throws IOException {
        return HeaderFile.read(Files.writeString(folder.resolve("headers"), text, charset));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void isReadAsPeopleSaveIt(String charset) throws IOException {
        String text = "\uFEFF# Ours\r\n\r\n Authorization:\u00A0Bearer a:b= \t\r\n-H 'X-Site:7' \\";

        assertThat(read(text, Charset.forName(charset)).headersFor(EAST))
                .isEqualTo(Map.of("Authorization", "Bearer a:b=", "X-Site", "7"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
                    SECRET                         | expected a name, a colon and a value
                    Authorization=Bearer SECRET    | expected a name, a colon and a value
                    SECRET:                        | the header has no value
                    Authorization: Bearer “SECRET” | the value has a character
                    Authorization: "Bearer SECRET" | the value is in quotes
                    Authorization: SECRET # ours   | a comment would be sent
                    Host: SECRET                   | the gateway sets this header
                    x-key: SECRET                  | line 1 has the same header
                    """)
    void aFaultNamesItsLineAndQuotesNothing(String line, String fault) {
        assertThatThrownBy(() -> read("X-Key: SECRET\n" + line, UTF_8))
                .hasMessageContaining("headers:2: " + fault)
                .hasMessageNotContaining("SECRET");
    }

    @Test
    void eachHostGetsOnlyItsOwn() throws IOException {
        HeaderFile file =
                read("[East.example]\nX-Key: e\n[west.example:8080]\nX-Key: w\n[gone.example]\nX-Key: g", UTF_8);
        List<String> warnings = new ArrayList<>();
        file.checkAgainst(List.of(EAST, WEST), warnings::add);

        assertThat(List.of(file.headersFor(EAST), file.headersFor(WEST)))
                .containsExactly(Map.of("X-Key", "e"), Map.of("X-Key", "w"));
        assertThat(String.join("\n", warnings))
                .hasLineCount(2)
                .contains(":4: this header crosses the network unencrypted", ":6: this header has no effect");
        assertThatThrownBy(() -> read("X-Key: e", UTF_8).checkAgainst(List.of(EAST, WEST), warnings::add))
                .hasMessageContaining("headers:1: the forecasts come from several hosts");
    }
}
