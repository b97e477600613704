package poolshift.security;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import poolshift.model.BadInput;

/** Certificates and private keys, as OpenSSL writes them. */
public final class Pem {
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]{1,40})-----((?:[^-]++|-(?!----))*+)-----END \\1-----");

    private Pem() {}

    /** Every certificate in a file, in its order; at least one. */
    public static List<X509Certificate> certificates(Path file) {
        List<X509Certificate> certificates = new ArrayList<>();
        try {
            CertificateFactory factory = CertificateFactory.getInstance("X.509");
            for (MatchResult block : blocks(file, "CERTIFICATE")) {
                certificates.add((X509Certificate) factory.generateCertificate(new ByteArrayInputStream(der(block))));
            }
        } catch (CertificateException | IllegalArgumentException e) {
            throw new BadInput(file + ": certificate " + (certificates.size() + 1) + " is damaged");
        }
        if (certificates.isEmpty()) {
            throw new BadInput(file + ": no certificate in PEM form (-----BEGIN CERTIFICATE-----)");
        }
        return certificates;
    }

    /** The private key that belongs to a certificate: PKCS #8, or the older RSA and EC forms. */
    public static PrivateKey privateKey(Path file, X509Certificate certificate) {
        MatchResult block = blocks(file, "PRIVATE KEY").stream()
                .findFirst()
                .orElseThrow(() -> new BadInput(file + ": no private key in PEM form (-----BEGIN PRIVATE KEY-----)"));
        if (block.group().contains("ENCRYPTED")) {
            throw new BadInput(file + ": the key has a passphrase; write a copy without one with 'openssl pkey'");
        }
        PublicKey owner = certificate.getPublicKey();
        BadInput foreign = new BadInput(file + ": the key is damaged, or is not that of the certificate "
                + certificate.getSubjectX500Principal());
        try {
            PrivateKey key = KeyDecoder.decode(block, owner);
            if (!arePair(key, owner)) {
                throw foreign;
            }
            return key;
        } catch (GeneralSecurityException | IOException | RuntimeException e) {
            // BouncyCastle throws unchecked exceptions of several kinds for damaged DER.
            throw foreign;
        }
    }

    private static List<MatchResult> blocks(Path file, String kind) {
        return BLOCK.matcher(Secrets.text(file))
                .results()
                .filter(block -> block.group(1).endsWith(kind))
                .toList();
    }

    private static byte[] der(MatchResult block) {
        return Base64.getMimeDecoder().decode(block.group(2));
    }

    private static boolean arePair(PrivateKey key, PublicKey owner) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (owner.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> owner.getAlgorithm();
                });
        signature.initSign(key);
        byte[] signed = signature.sign();
        signature.initVerify(owner);
        return signature.verify(signed);
    }

    /** A class of its own, so that BouncyCastle, which is slow to load, loads only when a key is read. */
    private static final class KeyDecoder {
        /** The older forms do not name their algorithm, so it is taken from the public key. */
        static PrivateKey decode(MatchResult block, PublicKey owner) throws IOException {
            ASN1Primitive key = ASN1Primitive.fromByteArray(der(block));
            PrivateKeyInfo pkcs8 = block.group(1).equals("PRIVATE KEY")
                    ? PrivateKeyInfo.getInstance(key)
                    : new PrivateKeyInfo(
                            SubjectPublicKeyInfo.getInstance(owner.getEncoded()).getAlgorithm(), key);
            return new JcaPEMKeyConverter().getPrivateKey(pkcs8);
        }
    }
}
