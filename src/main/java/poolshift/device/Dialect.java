package poolshift.device;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.model.BadInput;
import poolshift.wire.Message;

/** The conversation with one relay device, which may switch several pumps. */
abstract class Dialect {
    final DialectContext context;
    final String root;

    /** By their names in the fleet file. */
    Map<String, RelayChannel> channels = Map.of();

    Dialect(DialectContext context, String root) {
        this.context = context;
        this.root = root;
    }

    /** Says which topics it wants, once its channels are known. */
    abstract void listen(Routes routes);

    abstract void send(RelayChannel channel, Command command);

    /** Asks for the state of each channel, where the device can be asked. It never switches. */
    void ask() {}

    /** The device has gone or restarted. Whatever ON it is still owed would start a motor behind the controller's back. */
    void droppedOff() {}

    final void booted() {
        channels.values().forEach(RelayChannel::booted);
        droppedOff();
    }

    final void serve(Map<String, String> pumpsByChannel, Router router) {
        Map<String, RelayChannel> kept = new LinkedHashMap<>(2);
        pumpsByChannel.forEach((name, pumpId) -> {
            RelayChannel old = channels.get(name);
            kept.put(name, old != null && old.pumpId.equals(pumpId) ? old : new RelayChannel(context, name, pumpId));
        });
        channels = kept;
        listen((filter, listener) -> router.on(filter, message -> read(message, listener)));
    }

    private void read(Message message, Consumer<Message> listener) {
        try {
            listener.accept(message);
        } catch (BadInput e) {
            channels.values().forEach(channel -> context.garbled(channel.pumpId, message, e));
            throw e;
        }
    }

    final void send(Command command) {
        RelayChannel channel = channels.get(command.pump().device().channel());
        if (channel != null) {
            send(channel, command);
        }
    }

    final void tellPresence(boolean online) {
        if (!online) {
            droppedOff();
        }
        for (RelayChannel channel : channels.values()) {
            context.tell(new Input.Presence(channel.pumpId, online));
        }
    }

    /** Takes a birth message or a last will. A device that has just come back is asked what it did meanwhile. */
    final void presence(Message message) {
        boolean online = Words.online(message);
        tellPresence(online);
        if (online && !message.retained()) {
            droppedOff();
            ask();
        }
    }
}
