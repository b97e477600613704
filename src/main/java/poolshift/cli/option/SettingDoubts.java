package poolshift.cli.option;

import java.util.ArrayList;
import java.util.List;

/** Habits of shells and of other formats, which a setting takes as they stand. A value may hold a key, so none is quoted. */
final class SettingDoubts {
    private SettingDoubts() {}

    static List<String> of(String value, boolean isPath) {
        List<String> doubts = new ArrayList<>();
        if (value.matches("(?s)[\"'\u201C\u2018].*[\"'\u201D\u2019](\\s+[#;].*)?")) {
            doubts.add("the quotes are part of the value; take them away");
        }
        if (value.matches("(?s)(.*\\s)?#.*|.*\\s(;|//).*")) {
            doubts.add("what looks like a comment is part of the value; give it a line of its own");
        }
        if (isPath && value.matches("(?s)[\"']?~[\\w.-]*([/\\\\].*)?")) {
            doubts.add("~ is taken as a folder's name, and not as a home folder; write the whole path");
        }
        if (value.matches(isPath ? "(?s).*(\\$[{A-Z]|%[A-Z]+%).*" : "(?s).*\\$[{A-Z].*")) {
            doubts.add("a variable is not filled in here; write its value");
        }
        return doubts;
    }

    /** The line as it is written, before its escapes are read. */
    static boolean losesBackslash(String line) {
        return line.replace("\\\\", "").matches(".*\\\\([^u:= #!].*)?");
    }
}
