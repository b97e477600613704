package poolshift.gateway;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Locale;
import poolshift.model.Failure;

/** Tries a port before any server does, so that a busy one costs a sentence and not a stack trace. */
public enum Ports {
    TCP,
    UDP;

    /** The address itself if it is free, with a free port filled in for 0. */
    public InetSocketAddress claim(InetSocketAddress address, String option) {
        try {
            return new InetSocketAddress(address.getAddress(), bind(address));
        } catch (IOException e) {
            String why = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
            throw new Failure(
                    "%s port %d on %s %s: choose another with %s."
                            .formatted(
                                    this,
                                    address.getPort(),
                                    address.getAddress().getHostAddress(),
                                    why.contains("in use") ? "is already in use" : "cannot be opened (" + why + ")",
                                    option),
                    e);
        }
    }

    public boolean isFree(InetSocketAddress address) {
        try {
            bind(address);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private int bind(InetSocketAddress address) throws IOException {
        if (this == UDP) {
            try (DatagramSocket socket = new DatagramSocket(address)) {
                return socket.getLocalPort();
            }
        }
        try (ServerSocket socket = new ServerSocket(address.getPort(), 1, address.getAddress())) {
            return socket.getLocalPort();
        }
    }

    /** Host and port for a URL that works on this machine. */
    public static String reachableAt(InetSocketAddress address) {
        InetAddress host =
                address.getAddress().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address.getAddress();
        String name = host instanceof Inet6Address ? "[" + host.getHostAddress() + "]" : host.getHostAddress();
        return name + ":" + address.getPort();
    }
}
