using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>The words of headers, in the main European languages and a few in Japanese, Korean and Chinese.</summary>
internal static class Vocabulary
{
    public static readonly HashSet<string> Times = Words.Set(
        """
        timestamp datetime date time ds period start datum zeit zeitpunkt zeitstempel fecha data dato tijd
        tid tidpunkt horodatage jour day dia giorno tag dag month mois monat mes week 日付 日時 年月日 日期 일자 일시 날짜
        """
    );

    public static readonly HashSet<string> Hours = Words.Set(
        """
        hour hours hr h time heure stunde uhrzeit zeit hora ora uur tijd timme tid godzina 時 時刻 時間 時間帯 时间 小时
        时段 시 시간 시각 시간대
        """
    );

    public static readonly HashSet<string> Years = Words.Set(
        "year yr jahr annee ano anno jaar ar rok 年 年份 년 연도 년도"
    );

    public static readonly HashSet<string> Months = Words.Set(
        "month monat mois mes mese maand manad miesiac 月 月份 월"
    );

    public static readonly HashSet<string> Days = Words.Set("day mdate mday tag jour dia giorno dag dzien 日 일");

    public static readonly HashSet<string> Minutes = Words.Set("minute min minuto minuut");

    public static readonly HashSet<string> Weeks = Words.Set(
        "week wk isoweek kw kalenderwoche woche semaine semana settimana vecka uke"
    );

    public static readonly HashSet<string> Quarters = Words.Set("quarter qtr quartal trimestre kwartaal");

    public static readonly HashSet<string> OtherCalendar = Words.Set(
        """
        weekday dow doy season seasons saison jahreszeit second wochentag weekend holiday workingday
        dayofweek 曜日 星期 요일
        """
    );

    public static readonly HashSet<string> Fillers = Words.Set(
        """
        of the name nom nombre nome naam namn navn identifiant id no nr number code du de del la utc local
        ending beginning starting start end iso
        """
    );

    public static readonly HashSet<string> Sites = Words.Set(
        """
        site ramp boatramp location station unique series counter sensor detector camera cameralocation
        place trail road roadway street segment countline cosit standort zahlstelle zaehlstelle messstelle
        zahler zaehler ort compteur comptage lieu emplacement sitio estacion ubicacion contador stazione
        sito postazione locatie meetpunt telpunt plats sted matplats stacja item sku
        """
    );

    public static readonly HashSet<string> Places = Words.Set(
        """
        area lake reservoir river waterbody dam park beach launch marina harbour harbor port stop deployment
        gate entrance 地点 地点名 場所 站点 지점 장소
        """
    );

    public static readonly HashSet<string> Qualifiers = Words.Set(
        """
        direction dir channel lane richtung fahrtrichtung sens direccion sentido direzione richting riktning
        retning felt
        """
    );

    public static readonly HashSet<string> Counts = Words.Set(
        """
        count counts cnt y n value launches retrievals volume quantity qty visitors visits boats vehicles
        trips demand anzahl zahlstand wert comptage passages valeur conteo cantidad valor conteggio valore
        aantal antal antall volum liczba
        """
    );

    public static readonly HashSet<string> Counted = Words.Set(
        "tally anglers trailers people persons pedestrians cyclists cars bikes fishers"
    );

    public static readonly HashSet<string> Surveys = Words.Set("survey creel visit surveyor clerk census patrol");

    public static readonly HashSet<string> Plain = Words.Set(
        """
        in out inbound outbound north south east west northbound southbound eastbound westbound up down
        channel lane direction pedestrians cyclists bicycles bikes cars hourly daily horaire traffic
        """
    );

    public static readonly HashSet<string> Totals = Words.Set(
        "total totals subtotal sum summe gesamt insgesamt totaal totale totalt somme suma average mean"
    );

    public static readonly HashSet<string> NotCounts = Words.Set(
        """
        id objectid fid index unnamed code status statut estado stato flag quality valid validity lat
        latitude latitud longitud lon lng long longitude easting northing temp temperature temperatur rain
        rainfall precip precipitation snow clouds wind windspeed humidity pressure weather speed battery
        voltage duration length interval version note notes comment comments remarks observer unit units
        file
        """
    );

    public static readonly HashSet<string> Measures = Words.Set(
        """
        temp temperature temperatur rain rainfall precip precipitation snow snowfall clouds wind windspeed
        gust humidity pressure baro barometer barometric dewpoint visibility radiation sunshine phase speed
        velocity headway percent percentage pct ratio prob probability index sequence seq minutes turbidity
        salinity niederschlag luftdruck geschwindigkeit vitesse pluie temperatura velocidad 気温 平均気温 最高気温
        最低気温 降水量 湿度 風速 气温 温度 风速 기온 평균기온 강수량 습도 풍속
        """
    );

    /// <summary>Words that may follow what was measured, as in "Speed Value" and "baro start".</summary>
    public static readonly HashSet<string> Statistics = Words.Set(
        "value avg average mean min max start end level depth direction c f mm cm"
    );
}
