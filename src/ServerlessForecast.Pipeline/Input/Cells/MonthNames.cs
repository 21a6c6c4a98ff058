namespace ServerlessForecast.Pipeline.Input.Cells;

/// <summary>
/// Months in English, German, French, Spanish, Italian, Portuguese, Dutch, Polish and the Nordic languages.
/// The system's cultures would give other answers on other machines.
/// </summary>
internal static class MonthNames
{
    private static readonly string[] Names =
    [
        "january januar janner janvier enero gennaio janeiro januari styczen stycznia tammikuuta",
        "february februar fevrier febrero febbraio fevereiro februari luty lutego helmikuuta",
        "march marz maerz mrz mars marzo marco maart mrt marts marzec marca maaliskuuta",
        "april avril abril aprile kwiecien kwietnia huhtikuuta",
        "may mai mayo maggio maio mei maj maja toukokuuta",
        "june juni juin junio giugno junho czerwiec czerwca kesakuuta",
        "july juli juillet julio luglio julho lipiec lipca heinakuuta",
        "august aout agosto augustus augusti sierpien sierpnia elokuuta",
        "september septembre septiembre settembre setembro wrzesien wrzesnia syyskuuta",
        "october oktober octobre octubre ottobre outubro pazdziernik pazdziernika lokakuuta",
        "november novembre noviembre novembro listopad listopada marraskuuta",
        "december dezember decembre diciembre dicembre dezembro desember grudzien grudnia joulukuuta",
    ];

    private static readonly Dictionary<string, int> ByPrefix = (
        from month in Names.Index()
        from name in month.Item.Split(' ')
        from length in Enumerable.Range(3, name.Length - 2)
        group month.Index + 1 by name[..length] into same
        where same.Distinct().Count() == 1 || same.Key == "mar"
        select same
    ).ToDictionary(same => same.Key, same => same.First());

    /// <summary>The month that a cell or a header names alone, as Jan, janvier or 1月.</summary>
    public static int? Of(string text) =>
        text is [_, .., '月' or '월']
        && int.TryParse(DateSpellings.Part(text), out var number)
        && number is >= 1 and <= 12
            ? number
        : text.Length <= 20 && Words.Of(text) is [var word] ? Find(word)
        : null;

    /// <param name="word">As <see cref="Words.Of"/> gives it: a name or three or more of its first letters.</param>
    public static int? Find(string word) => ByPrefix.TryGetValue(word, out var month) ? month : null;
}
