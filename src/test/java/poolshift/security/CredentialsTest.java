package poolshift.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.model.BadInput;

class CredentialsTest {
    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("secrets"), text);
    }

    @ParameterizedTest
    @CsvSource({
        "mqtt://edge_1,tcp://edge_1:1883",
        "MQTTS://box.example/,ssl://box.example:8883",
        "ssl://[::1]:1884,ssl://[::1]:1884"
    })
    void readsUrls(String url, String forPaho) {
        assertThat(BrokerLogin.anonymous(url).serverUri()).isEqualTo(forPaho);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp://me:sesame@box", "me:sesame@box", "tcp://box?p=sesame", "box:1883", "tcp://box:0"})
    void refusesOtherUrlsWithoutShowingAPassword(String url) {
        assertThatThrownBy(() -> BrokerLogin.anonymous(url))
                .isInstanceOf(BadInput.class)
                .hasMessageNotContaining("sesame");
    }

    @Test
    void refusesACertificateThatWouldNotBeUsed() {
        assertThatThrownBy(() -> new BrokerLogin("tcp://box", null, null, Path.of("ca.crt"), null, null))
                .hasMessageContaining("need TLS");
    }

    @Test
    void aPasswordKeepsItsSpacesAndIsNeverShown() throws IOException {
        Secret password = Secrets.fromFile(file("\uFEFFopen sesame \r\n"));
        BrokerLogin login = BrokerLogin.anonymous("tcp://box").withUser("me", password);
        assertThat(new String(login.connectOptions().getPassword())).isEqualTo("open sesame ");
        assertThat(login.toString()).doesNotContain("sesame");
    }

    @Test
    void readsKeys() throws IOException {
        CoapKeys keys = CoapKeys.read(file("# pumps\na\tone#1\n\nforecaster:two\r\n"));
        assertThat(keys.identities()).containsExactly("a", CoapKeys.FORECASTER);
        assertThat(keys.key("a")).contains(new Secret("one#1"));
        assertThat(keys.key("b")).isEmpty();
    }

    @Test
    void namesBadLinesWithoutQuotingThem() {
        assertThatThrownBy(() -> CoapKeys.read(file("sesame\na sesame\na sesame\n")))
                .hasMessageContainingAll("secrets:1: expected", "secrets:3: an earlier line")
                .hasMessageNotContaining("sesame");
    }
}
