using ServerlessForecast.Pipeline.Input.Cells;

namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>What a column's header says that it holds, in the main European languages.</summary>
internal sealed class ColumnName(string text)
{
    private static readonly HashSet<string> Times = Words.Set(
        "timestamp datetime date time ds period start datum zeit zeitpunkt zeitstempel fecha data dato tijd tid tidpunkt horodatage jour day dia giorno tag dag month mois monat mes week"
    );

    private static readonly HashSet<string> Hours = Words.Set(
        "hour hours hr h time heure stunde uhrzeit zeit hora ora uur tijd timme tid godzina"
    );
    private static readonly HashSet<string> Years = Words.Set("year yr jahr annee ano anno jaar ar rok");
    private static readonly HashSet<string> Months = Words.Set("month monat mois mes mese maand manad miesiac");
    private static readonly HashSet<string> Days = Words.Set("day mdate mday tag jour dia giorno dag dzien");
    private static readonly HashSet<string> Minutes = Words.Set("minute min minuto minuut");
    private static readonly HashSet<string> OtherCalendar = Words.Set(
        "weekday dow doy week quarter season second wochentag kw semaine weekend holiday workingday dayofweek"
    );
    private static readonly HashSet<string> Fillers = Words.Set(
        "of the name nom nombre nome naam namn navn identifiant id no nr number code du de del la utc local ending beginning starting start end"
    );

    private static readonly HashSet<string> Sites = Words.Set(
        """
        site ramp boatramp location station unique series counter sensor detector camera cameralocation place trail road roadway street segment
        countline cosit standort zahlstelle zaehlstelle messstelle zahler zaehler ort compteur comptage lieu emplacement sitio estacion ubicacion contador stazione
        sito postazione locatie meetpunt telpunt plats sted matplats stacja item sku
        """
    );

    private static readonly HashSet<string> Qualifiers = Words.Set(
        "direction dir channel lane richtung fahrtrichtung sens direccion sentido direzione richting riktning retning felt"
    );

    private static readonly HashSet<string> Counts = Words.Set(
        """
        count counts cnt y n value launches retrievals volume quantity qty visitors visits boats vehicles trips demand anzahl zahlstand wert
        comptage passages valeur conteo cantidad valor conteggio valore aantal antal antall volum liczba
        """
    );

    private static readonly HashSet<string> Plain = Words.Set(
        "in out inbound outbound north south east west northbound southbound eastbound westbound up down channel lane direction pedestrians cyclists bicycles bikes cars hourly daily horaire traffic"
    );
    private static readonly HashSet<string> Totals = Words.Set(
        "total totals subtotal sum summe gesamt insgesamt totaal totale totalt somme suma average mean"
    );

    private static readonly HashSet<string> NotCounts = Words.Set(
        """
        id objectid fid index unnamed code status statut estado stato flag quality valid validity lat latitude latitud longitud lon lng long longitude easting northing
        temp temperature temperatur rain rainfall precip precipitation snow clouds wind windspeed humidity pressure weather speed battery voltage duration length
        interval version note notes comment comments remarks observer unit units file
        """
    );

    private readonly string[] words = Words.Of(text);

    public string Text => text;

    public bool IsTime => words.Any(Times.Contains) || IsHour;

    public bool IsEnd => words.Any(word => word is "end" or "ending" or "ende" or "fin" or "bis" or "to");

    public bool IsHour => IsOnly(Hours) || words is ["time" or "hour", "of", "day"];

    public bool IsYear => IsOnly(Years);

    public bool IsMonth => IsOnly(Months);

    public bool IsDay => IsOnly(Days);

    public bool IsMinute => IsOnly(Minutes);

    public bool IsCalendar =>
        IsHour || IsYear || IsMonth || IsDay || IsMinute || IsOnly(OtherCalendar) || words is ["day", "of", _];

    public bool IsSite => IsOnly(Sites) || words is ["boat", "ramp"];

    /// <summary>Part of a site, such as its direction.</summary>
    public bool IsQualifier => IsOnly(Qualifiers) && !words.Any(word => char.IsAsciiDigit(word[0]));

    public bool IsCount =>
        !IsNotCount
        && words.Any(Counts.Contains)
        && words.All(word =>
            Counts.Contains(word)
            || Plain.Contains(word)
            || Totals.Contains(word)
            || word is "of" or "number" or "boat" or "launch" or "vehicle"
        );

    /// <summary>Says what was counted and not where, so it cannot name a site by itself.</summary>
    public bool IsPlain =>
        words.All(word =>
            Counts.Contains(word)
            || Plain.Contains(word)
            || Totals.Contains(word)
            || Qualifiers.Contains(word)
            || word is "column"
            || word is [>= '0' and <= '9']
        );

    /// <summary>
    /// A place may be called Long Beach or Wind Point, so only the last word counts, or the first before a unit.
    /// </summary>
    public bool IsNotCount =>
        words.Contains("status")
        || (words is [.., var last] && NotCounts.Contains(last))
        || (
            words is [var first, .. var rest]
            && NotCounts.Contains(first)
            && rest.All(word => word.Length <= 3 && word is not ("st" or "rd" or "bay" or "ave"))
        );

    public bool IsKnown => IsTime || IsCalendar || IsSite || IsQualifier || IsCount;

    /// <summary>Whether a cell labels a row of totals.</summary>
    public static bool IsTotal(string text) => text.Length < 40 && Words.Of(text).Any(Totals.Contains);

    private bool IsOnly(HashSet<string> set) =>
        words.Any(set.Contains) && words.All(word => set.Contains(word) || Fillers.Contains(word));
}
