package poolshift.table;

/** What sets off a number's fraction. The other of the two then groups its thousands. */
public enum DecimalMark {
    POINT,
    COMMA
}
