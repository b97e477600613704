package poolshift.cli.output;

import java.io.IOException;
import java.io.Writer;
import org.apache.commons.text.StringEscapeUtils;
import poolshift.model.Figures;

/** The few shapes that the figures need, written as they come. All text is escaped. */
public final class Svg {
    public static final int WIDTH = 960;
    public static final String BLUE = "#0072b2";
    public static final String ORANGE = "#e69f00";
    public static final String RED = "#c0182b";
    public static final String GREY = "#e3e6ea";

    private final Writer out;

    public Svg(Writer out, double height, String title) throws IOException {
        this.out = out;
        out.write("<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"" + WIDTH + "\" height=\""
                + number(height) + "\" viewBox=\"0 0 " + WIDTH + " " + number(height)
                + "\" font-family=\"sans-serif\" fill=\"#222\">\n<title>" + escaped(title) + "</title>\n");
        fill(box(0, 0, WIDTH, height), "#fff");
        text(20, 28, 16, "start", title);
    }

    public static String point(double x, double y) {
        return number(x) + " " + number(y);
    }

    /** The outline of a rectangle. Outlines can be joined into one. */
    public static String box(double x, double y, double width, double height) {
        return "M" + point(x, y) + "h" + number(width) + "v" + number(height) + "h" + number(-width) + "z";
    }

    public void fill(String outline, String colour) throws IOException {
        out.write("<path fill=\"" + colour + "\" d=\"" + outline + "\"/>\n");
    }

    public void fill(String outline, String colour, String tooltip) throws IOException {
        out.write(
                "<path fill=\"" + colour + "\" d=\"" + outline + "\"><title>" + escaped(tooltip) + "</title></path>\n");
    }

    public void stroke(String outline, String colour, double width) throws IOException {
        out.write("<path fill=\"none\" stroke=\"" + colour + "\" stroke-width=\"" + number(width) + "\" d=\"" + outline
                + "\"/>\n");
    }

    public void rule(double x1, double y1, double x2, double y2) throws IOException {
        stroke("M" + point(x1, y1) + "L" + point(x2, y2), "#0003", 0.5);
    }

    /** The anchor is {@code start}, {@code middle} or {@code end}. */
    public void text(double x, double y, int size, String anchor, String words) throws IOException {
        out.write("<text x=\"" + number(x) + "\" y=\"" + number(y) + "\" font-size=\"" + size + "\" text-anchor=\""
                + anchor + "\">" + escaped(words) + "</text>\n");
    }

    /** One entry of the legend under the title. */
    public void key(double x, String colour, String words) throws IOException {
        fill(box(x, 42, 14, 10), colour);
        text(x + 20, 51, 12, "start", words);
    }

    public void finish() throws IOException {
        out.write("</svg>\n");
    }

    /** The least of 1, 2 or 5 times a power of ten that reaches {@code top} in so many steps. */
    public static double tickStep(double top, int steps) {
        double least = top > 0 ? top / steps : 1;
        double decade = Math.pow(10, Math.floor(Math.log10(least)));
        double multiple = least / decade;
        return decade * (multiple <= 1 ? 1 : multiple <= 2 ? 2 : multiple <= 5 ? 5 : 10);
    }

    private static String number(double value) {
        return Figures.plain(value, 3);
    }

    private static String escaped(String text) {
        return StringEscapeUtils.escapeXml10(text);
    }
}
