package poolshift.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.io.pem.PemObject;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.model.BadInput;

class PemTest {
    @TempDir
    Path folder;

    private Path pem(Object content) throws IOException {
        Path file = folder.resolve("file.pem");
        try (JcaPEMWriter out = new JcaPEMWriter(Files.newBufferedWriter(file))) {
            out.writeObject(content);
        }
        return file;
    }

    @ParameterizedTest
    @CsvSource({"RSA,SHA256withRSA", "EC,SHA256withECDSA"})
    void readsBothFormsOfItsOwnKeyAndNoOther(String algorithm, String signature) throws Exception {
        KeyPairGenerator keys = KeyPairGenerator.getInstance(algorithm);
        KeyPair own = keys.generateKeyPair();
        X500Principal name = new X500Principal("CN=pump");
        Date date = Date.from(Instant.EPOCH);
        Path file = pem(new JcaX509v3CertificateBuilder(name, BigInteger.ONE, date, date, name, own.getPublic())
                .build(new JcaContentSignerBuilder(signature).build(own.getPrivate())));
        X509Certificate certificate = Pem.certificates(file).get(0);

        assertThat(pem(own.getPrivate())).content().contains("BEGIN " + algorithm + " PRIVATE KEY");
        for (Object form : List.of(
                own.getPrivate(), new PemObject("PRIVATE KEY", own.getPrivate().getEncoded()))) {
            assertThat(Pem.privateKey(pem(form), certificate)).isEqualTo(own.getPrivate());
        }
        for (Object wrong :
                List.of(keys.generateKeyPair().getPrivate(), new PemObject("PRIVATE KEY", new byte[] {0x30, 0}))) {
            assertThatThrownBy(() -> Pem.privateKey(pem(wrong), certificate))
                    .isInstanceOf(BadInput.class)
                    .hasMessageEndingWith("the key is damaged, or is not that of the certificate CN=pump");
        }
    }
}
