package poolshift.gateway;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Turns signals such as SIGTERM and Ctrl-C into a request. A shutdown hook would not do: it races with Quarkus's own, which takes the
 * channels away in mid-step. The JDK's one way to do this is reached by reflection, since javac warns of its name.
 */
public final class Signals {
    private Signals() {}

    public static void onStop(Runnable request, String... signals) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(request);
            Object proxy =
                    MethodHandleProxies.asInterfaceInstance(handler, MethodHandles.dropArguments(run, 0, signal));
            for (String name : signals) {
                signal.getMethod("handle", signal, handler)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
            }
        } catch (ReflectiveOperationException e) {
            // A signal then ends the process abruptly, which the gateway survives as it does a power cut.
        }
    }
}
