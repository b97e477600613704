package poolshift.deploy;

import java.nio.file.Path;
import java.util.List;
import poolshift.testing.Child;
import poolshift.testing.Programs;

/** A certificate authority made with OpenSSL, as in docs/security.md. */
record Authority(Path folder) {
    /** Its own certificate is {@code ca}. The one named {@code broker} is for localhost, and for no address. */
    static Authority create(Path folder, String... clients) {
        Authority authority = new Authority(folder);
        Child.run(authority.request("ca"));
        authority.issue("broker", "-addext", "subjectAltName=DNS:localhost");
        for (String client : clients) {
            authority.issue(client);
        }
        return authority;
    }

    Path certificate(String name) {
        return folder.resolve(name + ".crt");
    }

    Path key(String name) {
        return folder.resolve(name + ".key");
    }

    private void issue(String name, String... more) {
        Child.run(
                request(name),
                "-CA",
                certificate("ca"),
                "-CAkey",
                key("ca"),
                "-addext",
                "basicConstraints=CA:FALSE",
                List.of(more));
    }

    private List<Object> request(String name) {
        return List.of(
                Programs.find("openssl"),
                List.of("req -x509 -nodes -days 1 -newkey ec -pkeyopt ec_paramgen_curve:P-256".split(" ")),
                List.of("-subj", "/CN=" + name, "-keyout", key(name), "-out", certificate(name)));
    }
}
