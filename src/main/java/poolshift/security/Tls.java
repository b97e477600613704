package poolshift.security;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.model.Failure;

/** TLS from PEM files. */
public final class Tls {
    private static final char[] NO_PASSWORD = {};

    private Tls() {}

    /**
     * Checking the host name is the duty of whoever opens the socket.
     *
     * @param ca the only authorities to trust; null for those of the system
     * @param certificate our own, followed by any intermediates; null for none
     * @param key its private key; null if that is in the certificate's file
     */
    public static SSLContext context(@Nullable Path ca, @Nullable Path certificate, @Nullable Path key) {
        if (certificate == null && key != null) {
            throw new BadInput(key + ": a private key needs its certificate");
        }
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(
                    certificate == null ? null : identity(certificate, key == null ? certificate : key),
                    ca == null ? null : trust(ca),
                    null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw new Failure("TLS cannot be set up: " + e.getMessage(), e);
        }
    }

    private static KeyManager[] identity(Path certificate, Path key) throws GeneralSecurityException, IOException {
        X509Certificate[] chain = Pem.certificates(certificate).toArray(X509Certificate[]::new);
        KeyStore store = emptyStore();
        store.setKeyEntry("own", Pem.privateKey(key, chain[0]), NO_PASSWORD, chain);
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, NO_PASSWORD);
        return factory.getKeyManagers();
    }

    private static TrustManager[] trust(Path ca) throws GeneralSecurityException, IOException {
        KeyStore store = emptyStore();
        for (X509Certificate authority : Pem.certificates(ca)) {
            store.setCertificateEntry("ca" + store.size(), authority);
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory.getTrustManagers();
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }
}
