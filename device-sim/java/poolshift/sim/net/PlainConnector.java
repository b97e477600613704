package poolshift.sim.net;

import java.net.DatagramPacket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.eclipse.californium.elements.Connector;
import org.eclipse.californium.elements.EndpointContextMatcher;
import org.eclipse.californium.elements.RawData;
import org.eclipse.californium.elements.RawDataChannel;
import org.eclipse.californium.elements.UdpEndpointContext;
import org.eclipse.californium.elements.util.ClockUtil;

/** Californium over one of the {@link UdpSockets}. */
final class PlainConnector implements Connector {
    private final UdpSockets.Socket socket;
    private final InetSocketAddress address;
    private volatile RawDataChannel receiver = data -> {};

    PlainConnector(UdpSockets.Socket socket) {
        this.socket = socket;
        this.address = (InetSocketAddress) socket.asDatagramSocket().getLocalSocketAddress();
        socket.receiveWith(this::processDatagram);
    }

    @Override
    public void send(RawData data) {
        data.onContextEstablished(new UdpEndpointContext(data.getInetSocketAddress()));
        data.onSent();
        socket.send(ByteBuffer.wrap(data.getBytes()));
    }

    @Override
    public void processDatagram(DatagramPacket packet) {
        UdpEndpointContext peer = new UdpEndpointContext((InetSocketAddress) packet.getSocketAddress());
        receiver.receiveData(RawData.inbound(packet.getData(), peer, false, ClockUtil.nanoRealtime(), address));
    }

    @Override
    public void setRawDataReceiver(RawDataChannel channel) {
        receiver = channel;
    }

    @Override
    public InetSocketAddress getAddress() {
        return address;
    }

    @Override
    public String getProtocol() {
        return "UDP";
    }

    @Override
    public boolean isRunning() {
        return !socket.asDatagramSocket().isClosed();
    }

    /** The socket is connected, so there is only one peer to match. */
    @Override
    public void setEndpointContextMatcher(EndpointContextMatcher matcher) {}

    @Override
    public void start() {}

    @Override
    public void stop() {}

    @Override
    public void destroy() {}
}
