package poolshift.device;

import java.util.LinkedHashMap;
import java.util.Map;
import poolshift.control.Command;
import poolshift.control.Event;
import poolshift.wire.Message;

/** The conversation with one relay device, which may switch several pumps. */
abstract class Dialect {
    final Link link;
    final String root;

    /** By their names in the fleet file. */
    Map<String, Channel> channels = Map.of();

    Dialect(Link link, String root) {
        this.link = link;
        this.root = root;
    }

    /** Says which topics it wants, once its channels are known. */
    abstract void listen(Router router);

    abstract void send(Channel channel, Command command);

    /** Asks for the state of each channel, where the device can be asked. It never switches. */
    void ask() {}

    final void serve(Map<String, String> pumpsByChannel, Router router) {
        Map<String, Channel> kept = new LinkedHashMap<>(2);
        pumpsByChannel.forEach((name, pumpId) -> {
            Channel old = channels.get(name);
            kept.put(name, old != null && old.pumpId.equals(pumpId) ? old : new Channel(link, name, pumpId));
        });
        channels = kept;
        listen(router);
    }

    final void send(Command command) {
        Channel channel = channels.get(command.pump().device().channel());
        if (channel != null) {
            send(channel, command);
        }
    }

    final void tellPresence(boolean online) {
        for (Channel channel : channels.values()) {
            link.tell(new Event.Presence(channel.pumpId, online));
        }
    }

    /** Takes a birth message or a last will. A device that has just come back is asked what it did meanwhile. */
    final void presence(Message message) {
        boolean online = Words.online(message);
        tellPresence(online);
        if (online && !message.retained()) {
            ask();
        }
    }
}
