package poolshift.security;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import poolshift.model.BadInput;

/** Certificates and private keys, as OpenSSL writes them. */
public final class Pem {
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]{1,40})-----((?:[^-]++|-(?!----))*+)-----END \\1-----");
    private static final int DER_OCTETS = 0x04;
    private static final int DER_SEQUENCE = 0x30;
    private static final byte[] DER_VERSION_0 = {0x02, 0x01, 0x00};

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
            byte[] pkcs8 = block.group(1).equals("PRIVATE KEY") ? der(block) : wrapped(der(block), owner);
            PrivateKey key =
                    KeyFactory.getInstance(owner.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
            if (!arePair(key, owner)) {
                throw foreign;
            }
            return key;
        } catch (GeneralSecurityException | IllegalArgumentException e) {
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

    /** Java reads only PKCS #8, which is an older key behind the algorithm's identifier. The public key opens with that. */
    private static byte[] wrapped(byte[] olderKey, PublicKey owner) {
        byte[] info = owner.getEncoded();
        int from = 2 + (info[1] < 0 ? info[1] & 0x7f : 0);
        byte[] algorithm = Arrays.copyOfRange(info, from, from + 2 + info[from + 1]);
        return tagged(DER_SEQUENCE, DER_VERSION_0, algorithm, tagged(DER_OCTETS, olderKey));
    }

    private static byte[] tagged(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream der = new ByteArrayOutputStream();
        der.write(tag);
        if (length > 0xff) {
            der.write(0x82);
            der.write(length >> 8);
        } else if (length > 0x7f) {
            der.write(0x81);
        }
        der.write(length);
        Arrays.stream(parts).forEach(der::writeBytes);
        return der.toByteArray();
    }
}
