package poolshift.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.model.BadInput;
import poolshift.model.Figures;

/** Tables as people and portals lay them out. A {@code ~} stands for a line end, and {@code '} for a quote. */
class TablesTest {
    private static ForecastReading read(String content, String options) {
        return ExportsTest.Options.reader(options == null ? "" : options)
                .read(content.replace('~', '\n').replace('\'', '"').getBytes(UTF_8), "f");
    }

    private static String periods(ForecastReading reading) {
        return reading.forecast().periods().stream()
                .map(period -> Instant.ofEpochMilli(period.startMs()).toString().substring(8, 16) + " "
                        + (period.endMs() - period.startMs()) / 60_000 + " " + Figures.plain(period.kw(), 3))
                .collect(Collectors.joining(", "));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            textBlock =
                    """
            start,kw~2026-06-21 10:00,4~2026-06-21 11:00,8~Total,12 |
            date,hour,kw~2026-06-21,10,4~2026-06-21,11,8~2026-06-21,Sum,12~,Average,6 |
            time,solar_elevation,power_kw~2026-06-21 10:00,50,4~2026-06-21 11:00,55,8 |
            time,solar_index,power_kw~2026-06-21 10:00,50,4~2026-06-21 11:00,55,8 |
            time,PV1 Voltage (V),AC Power (W)~2026-06-21 10:00,350,4000~2026-06-21 11:00,355,8000 |
            time,PV capacity (kW),Forecast (kW)~2026-06-21 10:00,10,4~2026-06-21 11:00,10,8 |
            time,DC power (kW),AC power (kW),Yield (kWh)~2026-06-21 10:00,5,4,1~2026-06-21 11:00,9,8,2 |
            time,total_generation_mw,pv~2026-06-21 10:00,10,4~2026-06-21 11:00,10,8 | --unit kW
            time,temperature~2026-06-21 10:00,4~2026-06-21 11:00,8 | --column temperature --unit kW
            time,GHI (Wh/m2)~2026-06-21 10:00,400~2026-06-21 11:00,800 | --peak-kw 10
            Date (UTC),Time,kW~2026-06-21,10:00,4~2026-06-21,11:00,8 | --zone America/Los_Angeles
            Time (UTC+2),kW~2026-06-21 12:00,4~2026-06-21 13:00,8 | --zone America/Los_Angeles
            HourDK,HourUTC,kW~2026-06-21 12:00,2026-06-21 10:00,4~2026-06-21 13:00,2026-06-21 11:00,8 | --zone Asia/Tokyo
            ,kw~2026-06-21 10:00,4~2026-06-21 11:00,8 |
            ,0~2026-06-21 10:00,4~2026-06-21 11:00,8 | --unit kW
            kw,wann~4,21.06.2026 10:00~8,21.06.2026 11:00 |
            `# Units: time in UTC, pv in W~# {'a': 'b', 'c': 1}~time,local_time,pv~2026-06-21 10:00,2026-06-21 12:00,4000~2026-06-21 11:00,2026-06-21 13:00,8000` | --zone Asia/Tokyo
            Averages at the End of Period~time,DNI,GHI~2026-06-21 11:00,1,400~2026-06-21 12:00,2,800 | --peak-kw 10
            Minutes,Timestamp,kW~2026-06-21 10:00,2026-06-21 08:50:38,4~2026-06-21 11:00,2026-06-21 09:51:02,8 |
            evaluated_at,t,kW~2026-06-20 06:00,2026-06-21 10:00,1~2026-06-20 07:00,2026-06-21 10:00,4~2026-06-20 06:00,2026-06-21 11:00,8 |
            date,heure,date_heure,kW~2026-06-21,12:00,2026-06-21T10:00Z,4~2026-06-21,13:00,2026-06-21T11:00Z,8 |
            DateTimeEST,HourEndingEST,Value~2026-06-21 10:00,11,4~2026-06-21 11:00,12,8 | --unit kW
            2026-06-21 10:00,4,~2026-06-21 11:00,8, | --unit kW
            // saved~[{'at':'2026-06-21T10:00Z','kw':4},{'at':'2026-06-21T11:00Z','kw':8}] |
            fecha;hora;kW~21/06/2026;10;4~21/06/2026;11;8 |
            Tag;Viertel;kW~21.06.2026 00:00;10:00;4~21.06.2026 00:00;11:00;8 |
            day,slot,kw~2026-06-21,10:00-11:00,4~2026-06-21,11:00–12:00,8 |
            slot,kw~2026-06-21 10:00-11:00,4~2026-06-21 11:00-12:00,8 |
            time,kw~2026-06-21 03:00-07:00,4~2026-06-21 04:00-07:00,8 |
            time,kw~10:00-11:00,4~11:00-12:00,8 | --date 2026-06-21
            Year,Month,Day,Hour,Minute,kW~2026,6,21,10,0,4~2026,6,21,11,0,8 |
            2026-06-21 10:00,4~2026-06-21 11:00,8 | --unit kW
            `# time,kw~2026-06-21 10:00,4~2026-06-21 11:00,8` |
            Exported,2026-06-22 09:00~Roof,12~~a,b~2026-06-21 10:00,4~2026-06-21 11:00,8~~Rows,2~Source: the roof | --unit kW
            when,power~,[W]~2026-06-21 10:00,4000~2026-06-21 11:00,8000 |
            Part one~start,kw~2026-06-21 10:00,4~Part two~start,kw~2026-06-21 11:00,8 |
            issued,valid,kw~2026-06-20 18:00,2026-06-21 10:00,4~2026-06-20 18:00,2026-06-21 11:00,8 |
            a,b,kw~2026-06-20 18:00,2026-06-21 10:00,4~2026-06-20 19:30,2026-06-21 11:00,8 | --time-column b
            x,D,H,kw~2026-06-20 18:00,2026-06-21,10,4~2026-06-20 19:30,2026-06-21,11,8 | --time-column D,H
            t,fuel,MW~2026-06-21 10:00,Wind,1~2026-06-21 11:00,Wind,2~2026-06-21 10:00,Solar,0.004~2026-06-21 11:00,Solar,0.008~2026-06-21 10:00,Total,3 |
            t,site,kW~2026-06-21 10:00,a,1~2026-06-21 10:00,b,4~2026-06-21 11:00,a,2~2026-06-21 11:00,b,8 | --region b
            datetime;region;gridconnectiontype;dayaheadforecast~2026-06-21T10:00Z;Belgium;TSO;0.001~2026-06-21T10:00Z;Belgium;DSO;0.003~2026-06-21T10:00Z;Belgium;Total;0.004~2026-06-21T10:00Z;Namur;Total;0.002~2026-06-21T11:00Z;Belgium;Total;0.008 |
            latitude,utc_offset_seconds~50,0~~time,shortwave_radiation (W/m²)~2026-06-21T10:15,1~~time,shortwave_radiation (W/m²),rain (mm)~2026-06-21T11:00,400,0~2026-06-21T12:00,800,0~~time,sunrise (iso8601),shortwave_radiation_sum (MJ/m²)~2026-06-21,2026-06-21T04:00,20~2026-06-22,2026-06-22T04:00,21 | --peak-kw 10
            latitude,utc_offset_seconds~50,0~~time,shortwave_radiation (W/m²)~2026-06-21T10:15,1~~time,shortwave_radiation (W/m²)~2026-06-21T11:00,400~2026-06-21T12:00,800 | --peak-kw 10
            {'utc_offset_seconds':0,'minutely_15_units':{'s':'W/m²'},'minutely_15':{'time':['2026-06-21T11:00','2026-06-21T12:00'],'s':[400,800]},'hourly':{'time':['2026-06-21T11:00','2026-06-21T12:00'],'s':[1,2]}} | --peak-kw 10
            {'start':'x','a':{'b':[{'when':'2026-06-21T10:00Z','power':{'kw':4}},{'when':'2026-06-21T11:00Z','power':{'kw':8}}]}} |
            [{'ts':1782036000000,'v':4000,'unit':'W'},{'ts':1782039600000,'v':8,'unit':'kW'}] |
            {'columns':['t','kw'],'data':[[1782036000,4],[1782039600,8]]} |
            {'unix_seconds':[1782036000,1782039600],'types':[{'name':'Wind','data':[1,2]},{'name':'Solar','data':[4,8]}]} | --unit kW
            {'units':{'pv':'kW'},'data':{'2026062110':{'pv':4},'2026062111':{'pv':8}}} |
            {'today':[{'at':'2026-06-21T10:00Z','kw':4}],'later':[{'at':'2026-06-21T11:00Z','kw':8}]} |
            {'unit':'Wh','meters':[{'type':'Consumption','values':[{'date':'2026-06-21 10:00','value':1},{'date':'2026-06-21 11:00','value':2}]},{'type':'Production','values':[{'date':'2026-06-21 10:00','value':4000},{'date':'2026-06-21 11:00','value':8000}]}]} |
            """)
    void isFoundByItsContent(String content, String options) {
        assertThat(periods(read(content, options))).isEqualTo("21T10:00 60 4, 21T11:00 60 8");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            textBlock =
                    """
            date,hour ending,kw~2026-06-21,12:15,4~2026-06-21,12:30,8 | | 21T12:00 15 4, 21T12:15 15 8
            date,hour,kw~2026-06-21,12:00,4~2026-06-21,12:30,8 | | 21T12:00 30 4, 21T12:30 30 8
            time,GHI (Wh/m2)~2026-06-21 10:00,100~2026-06-21 10:15,200 | --peak-kw 10 | 21T10:00 15 4, 21T10:15 15 8
            start,kw~2026-06-21 17:00,3~2026-06-21 18:00,2~2026-06-22 07:00,1 | | 21T17:00 60 3, 21T18:00 60 2, 22T07:00 60 1
            end,kwh~2026-06-21 18:00,3~2026-06-22 07:00,2~2026-06-22 08:00,1 | | 21T17:00 60 3, 22T06:00 60 2, 22T07:00 60 1
            start,kw~2026-06-21 06:00,3~2026-06-21 07:00,9~2026-06-21 18:00,0~2026-06-21 19:00,0 | | 21T06:00 60 3, 21T07:00 660 9, 21T18:00 60 0, 21T19:00 60 0
            {'result':{'watts':{'2026-06-21T13:00:00+00:00':0,'2026-06-22T03:00:00+00:00':0}}} | --zone America/Los_Angeles | 21T07:00 360 0, 21T13:00 840 0, 22T03:00 240 0
            """)
    void eachRowLastsAsLongAsItsWriterMeant(String content, String options, String periods) {
        assertThat(periods(read(content, options))).isEqualTo(periods);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            textBlock =
                    """
            time,temperature~2026-06-21 10:00,4~2026-06-21 11:00,8 | name it with --column
            time,day_ahead_usd_per_mwh~2026-06-21 10:00,4~2026-06-21 11:00,8 | no power, energy or irradiance here
            time,Spot [EUR/MWh]~2026-06-21 10:00,4~2026-06-21 11:00,8 | no power, energy or irradiance here
            a,b,kw~2026-06-20 18:00,2026-06-21 10:00,4~2026-06-20 19:30,2026-06-21 11:00,8 | --time-column: 'a', 'b'
            t,site,kW~2026-06-21 10:00,a,1~2026-06-21 10:00,b,4 | --region: 'a', 'b'
            Month,Day,Hour,kW~6,21,10,4~6,21,11,8 | no year; give one of its days with --date
            start,kw~2026-06-21 10:00,4~oops,abc~2026-06-21 12:00,8 | f:3: start 'oops'
            start,kw~oops,1~2026-06-21 10:00,4~2026-06-21 12:00,8 | f:2: start 'oops'
            start,kw~2026-06-21 10:00,4~2026-06-21 11:00,8~2026-06- | f:4:
            start,kw~2026-06-21 10:00,4~2026-06-21 11:00,8~noon,5 | f:4:
            2026-06-21 09:00,4~start,kw~2026-06-21 10:00,4~2026-06-21 11:00,8 | f:1: this looks like a value
            <m:OASISReport><m:ERROR><m:ERR_CODE>1000</m:ERR_CODE><m:ERR_DESC>No data returned</m:ERR_DESC></m:ERROR></m:OASISReport> | error message, not a forecast: No data returned
            """)
    void whatHasTwoReadingsOrNoneIsRefused(String content, String cause) {
        assertThatThrownBy(() -> read(content, "")).isInstanceOf(BadInput.class).hasMessageContaining(cause);
    }

    @Test
    void aMetersRunningTotalIsNoForecast() {
        String rows = IntStream.range(0, 24)
                .mapToObj(hour -> "~2026-06-21," + hour + "," + (900 + Math.min(hour, 18)))
                .collect(Collectors.joining());
        assertThatThrownBy(() -> read("date,hour,kwh" + rows, "")).hasMessageContaining("running total");
    }

    @Test
    void anOutageInARegularSeriesIsNotCovered() {
        String rows = IntStream.range(0, 60)
                .filter(quarter -> quarter < 30 || quarter > 45)
                .mapToObj(quarter -> "~" + (1782000000 + 900 * quarter) + ",4")
                .collect(Collectors.joining());
        assertThat(read("start,kw" + rows, "").forecast().energyKwh()).isEqualTo(44);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--peak-kw 10",
                "--unit MW",
                "--stamp end",
                "--region north",
                "--date-order dmy",
                "--decimal point"
            })
    void anOptionWithNoEffectIsNamed(String option) {
        assertThat(read("start,solar_kw~2026-06-21 10:00,4~2026-06-21 11:00,8", option)
                        .notes())
                .singleElement()
                .asString()
                .contains(option.substring(0, option.indexOf(' ')) + " is not used");
    }

    @Test
    void saysInOneLineWhatItTook() {
        assertThat(read("Date (UTC),Hour ending,PV (MW)~2026-06-21,11,4", "--zone Europe/Rome")
                        .summary())
                .isEqualTo("Read 'PV (MW)' in MW; 'Date (UTC),Hour ending' marks each period's end, in UTC.");
    }
}
