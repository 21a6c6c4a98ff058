namespace ServerlessForecast.Pipeline.Input;

/// <summary>
/// What one file may hold. Each limit is far above real use, and keeps a wrong file from taking the machine.
/// </summary>
internal static class Limits
{
    /// <summary>As stored, and again once unpacked.</summary>
    public const long Bytes = 1L << 30;

    /// <summary>JSON is held in memory while it is parsed.</summary>
    public const int JsonBytes = 128 << 20;

    /// <summary>The files in a zip archive.</summary>
    public const int Entries = 20_000;

    /// <summary>The largest worksheet that Excel has.</summary>
    public const int SheetRows = 1 << 20,
        SheetColumns = 1 << 14;

    public const int Columns = 5000;
    public const int Cells = 50_000_000;
    public const int CellLength = 1 << 20;
    public const int RowLength = 2 << 20;
    public const int Sites = 20_000;
    public const int SiteNameLength = 300;
    public const double Count = 1e9;

    /// <summary>The span of one site: 125 years of hours, or two of minutes.</summary>
    public const int Steps = 1_100_000;

    public static RefusedFileException Exceeded(int line, string what) =>
        new(line, $"The file has more than {what}.", "Split it, for example by year or by site.");
}
