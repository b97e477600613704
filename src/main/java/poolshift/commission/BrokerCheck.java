package poolshift.commission;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import poolshift.wire.Message;

/** Whether the gateway's user may speak and listen under its prefix. */
public final class BrokerCheck {
    public static final String SUBJECT = "broker";

    private BrokerCheck() {}

    /** A broker drops a forbidden message without a word, so one is sent out and awaited. */
    public static List<Finding> of(BrokerProbe probe, String prefix, Duration patience) {
        String topic = prefix + "/doctor/" + UUID.randomUUID();
        Set<String> heard = new HashSet<>();
        String mend = "Give this user the right to read and write " + prefix + "/# in the broker's access list.";
        if (!probe.subscribe(List.of(topic)).isEmpty()) {
            return List.of(Finding.fault(SUBJECT, "This user may not subscribe under " + prefix + "/.", mend));
        }
        probe.ask(Message.of(topic, "test"));
        probe.listen(patience, message -> heard.add(message.topic()), () -> heard.contains(topic));
        return List.of(
                heard.contains(topic)
                        ? Finding.ok(SUBJECT, "This user may publish and subscribe under " + prefix + "/.")
                        : Finding.fault(SUBJECT, "A test message under " + prefix + "/ did not come back.", mend));
    }
}
