package poolshift.wire;

import java.util.regex.Pattern;
import poolshift.control.api.Input;
import poolshift.model.BadInput;

/** Measured generation and air temperature: bare numbers. */
public final class Measurements {
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d{1,20}(\\.\\d{0,20})?|\\.\\d{1,20})([eE][-+]?\\d{1,2})?");
    private static final double MAX_KW = 1e10;
    /** The air on Earth. Failed sensors report such things as -127 and 85. */
    private static final double COLDEST_C = -90;

    private static final double HOTTEST_C = 65;

    private Measurements() {}

    public static Input.Generation generation(byte[] payload) {
        double kw = number(payload);
        if (Math.abs(kw) > MAX_KW) {
            throw new BadInput(kw + " kW is beyond any grid");
        }
        return new Input.Generation(kw);
    }

    public static Input.Temperature temperature(byte[] payload) {
        double celsius = number(payload);
        if (celsius < COLDEST_C || celsius > HOTTEST_C) {
            throw new BadInput(celsius + " is no air temperature in °C");
        }
        return new Input.Temperature(celsius);
    }

    static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches();
    }

    private static double number(byte[] payload) {
        String text = Json.text(payload);
        if (!isNumber(text)) {
            throw new BadInput(Json.quoted(text) + " is not a bare number");
        }
        return Double.parseDouble(text);
    }
}
