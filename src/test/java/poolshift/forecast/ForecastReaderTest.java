package poolshift.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.model.BadInput;
import poolshift.model.Figures;
import poolshift.table.DateOrder;
import poolshift.table.DecimalMark;
import poolshift.table.Unit;
import poolshift.testing.Reading;

class ForecastReaderTest {
    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
    private static final ReadOptions PLAIN = Reading.in(BERLIN);

    private static ForecastReading read(String content, ReadOptions options) {
        return new ForecastReader(options).read(content.replace('~', '\n').getBytes(UTF_8), "f");
    }

    /** Each period as its start in UTC, its minutes and its kW. A {@code ~} stands for a line end. */
    private static List<String> periods(String content, ReadOptions options) {
        return read(content, options).forecast().periods().stream()
                .map(period -> Instant.ofEpochMilli(period.startMs()).toString().substring(5, 16) + " "
                        + (period.endMs() - period.startMs()) / 60_000 + " " + Figures.plain(period.kw(), 3))
                .toList();
    }

    private static List<String> periods(String content) {
        return periods(content, PLAIN);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "start,kw~2013-06-21T10:00:00Z,1.5~2013-06-21T11:00:00Z,1200",
                "start,kw~2013-06-21T04:00:00-07:00,1200~2013-06-21T03:00-0700,1.5~2013-06-21T11:00:00Z,1200~",
                "Solar forecast~Date:;21.06.2013~~KW; Start ~1,5;21.06.2013 12:00~;~1.200;21.06.2013 13:00:00~",
                "Time (UTC)\tPower [W]\r6/21/13 10:00 AM\t1,500\r6/21/13 11:00 AM\t1,200,000\r",
                "timestamp,solar_mw,note~1371808800,0.0015,fine~1371812400000,1.2E0,",
                "time,value~21/06/2013 12:00,1500 W~21/06/2013 13:00,1.2 MW",
                "start,kw~\"Fri, 21 Jun 2013 12:00:00 +0200\",\"1,5\"~21-Jun-13 13:00 CEST,1 200",
                "date,hour,wind_kw,solar_kw~2013-06-21,12E+00,7,1.5~2013-06-21,13.0,7,1200",
                "date,hour ending,kw~20130621,13,1.5~20130621,14,1200",
                "Datum;Uhrzeit;kWh~21.06.2013;12:00;1,5~21.06.2013;13:00;1200",
                "period_end,kw~2013-06-21 13:00,1.5~2013-06-21 14:00,1200",
                "PvEstimate,PeriodEnd,Period~1.5,2013-06-21T11:00:00Z,PT60M~1200,2013-06-21T12:00:00Z,PT60M",
                "Start date;End date;Photovoltaics [MWh]~Jun 21, 2013 12:00 PM;Jun 21, 2013 1:00 PM;0.0015~Jun 21, 2013 1:00 PM;Jun 21, 2013 2:00 PM;1.20",
                "latitude,utc_offset_seconds~50,3600~~time,shortwave_radiation (W/m²)~2013-06-21T12:00,1.5~2013-06-21T13:00,1200",
                "{\"start\":\"2013-06-21T03:00:00-07:00\",\"step_minutes\":60,\"kw\":[1.5,1200]}",
                "{\"start\":\"2013-06-21 11:00\",\"slot_minutes\":60,\"kw\":[null,\"1.5\",1.2e3],\"notes\":[\"x\"]}",
                "[{\"start\":\"2013-06-21T10:00Z\",\"kw\":1.5},{\"kw\":1200,\"start\":\"2013-06-21T11:00Z\"}]"
            })
    void readsTheSameHoweverItIsWritten(String content) {
        assertThat(periods(content, Reading.irradiance(BERLIN, 1000)))
                .containsExactly("06-21T10:00 60 1.5", "06-21T11:00 60 1200");
    }

    @Test
    void negativeValuesCountAsZero() {
        assertThat(periods("{\"start\":\"2013-06-21T00:00Z\",\"step_minutes\":60,\"kw\":[-2,-2,0,300]}"))
                .containsExactly("06-21T00:00 60 0", "06-21T01:00 60 0", "06-21T02:00 60 0", "06-21T03:00 60 300");
    }

    @Test
    void aValueStampedWithItsEndCoversThePeriodBefore() {
        assertThat(
                        periods(
                                "{\"forecasts\":[{\"pv_estimate\":2,\"period_end\":\"2013-06-21T10:30:00.0000000Z\",\"period\":\"PT30M\"}]}"))
                .containsExactly("06-21T10:00 30 2");
    }

    @Test
    void aRowLastsUntilTheNextAndAnEmptyOneIsAGap() {
        assertThat(periods("start,kw~2013-06-21T10:00Z,1~2013-06-21T12:00Z,~2013-06-21T12:30Z,3"))
                .containsExactly("06-21T10:00 120 1", "06-21T12:30 30 3");
    }

    @Test
    void energyIsSpreadOverItsPeriodAndScaled() {
        assertThat(periods(
                        "start,x~2013-06-21T10:00Z,1~2013-06-21T10:15Z,2", Reading.series(BERLIN, null, Unit.KWH, 10)))
                .containsExactly("06-21T10:00 15 40", "06-21T10:15 15 80");
    }

    @Test
    void hoursFromOneToTwentyFourAreHoursEnding() {
        assertThat(periods("date,hour,kw~2013-06-21,1,5~2013-06-21,24,7"))
                .containsExactly("06-20T22:00 60 5", "06-21T21:00 60 7");
    }

    @Test
    void anHourThatTheClocksRepeatIsReadInTheFilesOrder() {
        List<String> rows = new ArrayList<>(
                List.of("2024-10-27 01:00,1", "2024-10-27 02:00,2", "2024-10-27 02:00,3", "2024-10-27 03:00,4"));
        List<String> expected = List.of("10-26T23:00 60 1", "10-27T00:00 60 2", "10-27T01:00 60 3", "10-27T02:00 60 4");
        assertThat(periods("start,kw~" + String.join("~", rows))).isEqualTo(expected);
        Collections.reverse(rows);
        assertThat(periods("start,kw~" + String.join("~", rows))).isEqualTo(expected);
    }

    @Test
    void anHourThatTheClocksSkipIsLeftOutWithANote() {
        String content = "date,hour,kw~2024-03-31,1,1~2024-03-31,2,oops~2024-03-31,3,3";
        assertThat(periods(content)).containsExactly("03-31T00:00 60 1", "03-31T01:00 60 3");
        assertThat(read(content, PLAIN).notes()).singleElement().asString().contains("Line 3", "skip");
    }

    @Test
    void aLaterRowOrAnOptionSettlesWhatIsAmbiguous() {
        assertThat(periods("date;hour;kw~03/04/2024;12;1.234~13/04/2024;12;0,5"))
                .first()
                .isEqualTo("04-03T10:00 60 1234");
        ReadOptions told = new ReadOptions(
                BERLIN, null, null, 1, null, null, DateOrder.MDY, DecimalMark.POINT, Stamp.END, null, null);
        assertThat(periods("date;hour;kw~03/04/2024;12;1.234", told)).containsExactly("03-04T10:00 60 1.234");
    }

    @Test
    void valuesAtInstantsAreJoinedByLines() {
        assertThat(
                        periods(
                                "{\"result\":{\"watts\":{\"2024-04-26 06:00:00\":0,\"2024-04-26 06:30:00\":4000}},\"message\":{\"info\":{\"timezone\":\"UTC\"}}}"))
                .containsExactly("04-26T00:00 360 0", "04-26T06:00 15 1", "04-26T06:15 15 3");
    }

    @Test
    void anEntsoeCurveOfTypeA03RepeatsThePointsThatItLeavesOut() {
        String xml =
                """
                <GL_MarketDocument><TimeSeries><curveType>%s</curveType><MktPSRType><psrType>B16</psrType></MktPSRType>
                <Period><timeInterval><start>2024-06-21T10:00Z</start><end>2024-06-21T12:00Z</end></timeInterval>
                <resolution>PT15M</resolution><Point><position>1</position><quantity>1</quantity></Point>
                <Point><position>4</position><quantity>2</quantity></Point></Period></TimeSeries></GL_MarketDocument>""";
        assertThat(periods(xml.formatted("A03"))).containsExactly("06-21T10:00 45 1000", "06-21T10:45 75 2000");
        assertThat(periods(xml.formatted("A01"))).containsExactly("06-21T10:00 15 1000", "06-21T10:45 15 2000");
    }

    @Test
    void eliasRegionsAreNotAddedToTheirTotal() {
        String rows =
                "Datetime;Resolution code;Region;Day-ahead 6PM forecast~2025-09-06T10:00Z;PT15M;Antwerp;1.0~2025-09-06T10:00Z;PT15M;Flanders;3.0~";
        assertThat(periods(rows + "2025-09-06T10:00Z;PT15M;Belgium;5.0")).containsExactly("09-06T10:00 15 5000");
        assertThatThrownBy(() -> periods(rows)).hasMessageContaining("--region: 'Antwerp', 'Flanders'");
        ReadOptions antwerp = new ReadOptions(BERLIN, null, null, 1, null, "antwerp", null, null, null, null, null);
        assertThat(periods(rows, antwerp)).containsExactly("09-06T10:00 15 1000");
    }

    @Test
    void oasisHubsAreAddedWhereAllArePresentStraightFromTheArchive() throws IOException {
        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(archive)) {
            zip.putNextEntry(new ZipEntry("report.csv"));
            zip.write(
                    """
                    INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,TRADING_HUB,RENEWABLE_TYPE,MW,MARKET_RUN_ID
                    2025-02-04T18:00Z,2025-02-04T19:00Z,NP15,Solar,1,DAM
                    2025-02-04T18:00Z,2025-02-04T19:00Z,SP15,Solar,2,DAM
                    2025-02-04T18:00Z,2025-02-04T19:00Z,SP15,Solar,40,ACTUAL
                    2025-02-04T18:00Z,2025-02-04T19:00Z,SP15,Wind,80,DAM
                    2025-02-04T19:00Z,2025-02-04T20:00Z,NP15,Solar,1,DAM
                    """
                            .getBytes(UTF_8));
        }
        assertThat(new ForecastReader(PLAIN)
                        .read(archive.toByteArray(), "f")
                        .forecast()
                        .energyKwh())
                .isEqualTo(3000);
    }

    @Test
    void aMessageInTheOwnFormatIgnoresOptionsMeantForAProvider() {
        assertThat(periods(
                        "start,kw~2013-06-21T10:00Z,1~2013-06-21T11:00Z,2",
                        Reading.series(BERLIN, "solar_pv_mw", Unit.MW, 1)))
                .containsExactly("06-21T10:00 60 1", "06-21T11:00 60 2");
    }

    @Test
    void aShapeNeedsNoUnit() {
        byte[] content = "start,x\n2013-06-21T10:00Z,1\n2013-06-21T11:00Z,2".getBytes(UTF_8);
        assertThat(new ForecastReader(PLAIN)
                        .forShape()
                        .read(content, "f")
                        .forecast()
                        .energyKwh())
                .isEqualTo(3);
    }

    @Test
    void everyFaultIsToldAtOnce() {
        assertThatThrownBy(() -> periods("start,kw~2013-06-21T10:00Z,abc~2013-02-30T10:00Z,x~~2013-06-21T25:00Z,1~,2"))
                .hasMessage(
                        """
                        f:2: kw 'abc' is not a number
                        f:3: start '2013-02-30T10:00Z' has a date that does not exist
                        f:3: kw 'x' is not a number
                        f:5: start '2013-06-21T25:00Z' has a time of day that does not exist
                        f:6: start is missing""");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            textBlock =
                    """
            start,kw~03/04/2024 10:00,1~03/04/2024 11:00,2          | f:2: start '03/04/2024 10:00' may have its day or its month first
            start,kw~13/04/2024 10:00,1~04/14/2024 11:00,2          | f:3: start '04/14/2024 11:00' has a date that does not exist
            start;kw~2024-03-04 10:00;1.234~2024-03-04 11:00;2      | f:2: kw '1.234' may have a fraction or thousands
            start,kw~2024-03-04 10:00,"1,234"~2024-03-04 11:00,2    | --decimal point or --decimal comma
            start;kw~2024-03-04 10:00;1,5~2024-03-04 11:00;2.5      | f:3: kw '2.5' has a decimal point, unlike the values before it
            start,kw~2024-03-04 10:00,1,5~2024-03-04 11:00,2        | f:2: this row has 3 cells
            start,kw~2024-03-04 10:00,1~2024-03-04 10:00,2          | f:3: this row has the same time as line 2
            start,kw~2024-03-04 10:00,1                             | f:2: one row does not say how long it lasts
            start,kw~2024-03-04 10:00,1e99~2024-03-04 11:00,2       | more than any plant makes
            start,kw~1971-03-04 10:00,1~2124-03-04 11:00,2          | limit of 60 years
            start,kw~45355.5,1                                      | spreadsheet's day number
            time,kw~10:00,1                                         | has no date
            start,kw~                                               | f: has no values
            start,end,kw~2024-03-04 10:00,2024-03-04 09:00,1        | does not end after it starts
            start,period,kw~2024-03-04 10:00,60,1~2024-03-04 10:30,60,1 | f:3: this row overlaps the one on line 2
            start,power~2024-03-04 10:00,1~2024-03-04 11:00,2       | give --unit
            start,ghi_w_m2~2024-03-04 10:00,1~2024-03-04 11:00,2    | give --peak-kw
            start,east_kw,west_kw~2024-03-04 10:00,1,2              | --column: 'east_kw', 'west_kw'
            strat,kw~soon,1                                         | did you mean 'start'?
            date,huor,kw~2024-03-04,1,1                             | did you mean 'hour'?
            2024-03-04 10:00,1~2024-03-04 11:00,2                   | the unit of 'column 2' is not known; give --unit
            {"start":"2024-03-04T10:00Z","step_minuts":60,"kw":[1]} | step_minutes is missing; is 'step_minuts' meant
            {"start":"2024-03-04T10:00Z","step_minutes":0,"kw":[1]} | step_minutes '0' is not a length
            {"start":"2024-03-04T10:00Z","step_minutes":60,"kw":5}  | kw must be a list
            {"start":"2024-03-04T10:00Z","step_minutes":60,"kw":[1,~[2]]} | f:2: kw '[...]' is not a number
            {"start":"2024-03-04T10:00Z","step_minutes":60,"kw":[1  | cut off
            {"error":true,"reason":"Daily limit exceeded"}          | is an error message, not a forecast: Daily limit exceeded
            <Acknowledgement_MarketDocument><Reason><text>No matching data</text></Reason></Acknowledgement_MarketDocument> | No matching data
            <!DOCTYPE html><html><body>502</body></html>            | is a web page
            <!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>                | DOCTYPE
            Service Unavailable                                     | is not a forecast in a known format
            """)
    void whatCannotBeReadForCertainIsRefusedWithItsCause(String content, String cause) {
        assertThatThrownBy(() -> periods(content)).isInstanceOf(BadInput.class).hasMessageContaining(cause);
    }
}
