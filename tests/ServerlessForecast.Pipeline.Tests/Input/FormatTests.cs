using System.Text;
using ServerlessForecast.Pipeline.Input;
using ServerlessForecast.Pipeline.Input.Formats;
using static ServerlessForecast.Pipeline.Tests.Input.Reader;

namespace ServerlessForecast.Pipeline.Tests.Input;

public class FormatTests
{
    private const string Days = "P1D 2024-01-15 00:00:";
    private const string Table = "date,count|2024-01-15,1|2024-01-16,2|2024-01-17,3";
    private const string Records =
        """[{"date":"2024-01-15","count":1},{"count":"2","date":"2024-01-16"},{"date":"2024-01-17","count":null}]""";

    [Theory]
    [InlineData(Records, $"ramp {Days} 1 2 -")]
    [InlineData(
        $$$"""{"count":3,"total":3,"links":[{"href":"x"}],"result":{"records":{{{Records}}}}}""",
        $"ramp {Days} 1 2 -"
    )]
    [InlineData($$"""{"Oak":{{Records}},"Elm":{{Records}}}""", $"Oak {Days} 1 2 -; Elm {Days} 1 2 -")]
    [InlineData(
        $$"""[{"site":"a","n":3,"data":{{Records}}},{"site":"c","n":0,"data":[]},{"site":"b","n":3,"data":{{Records}}}]""",
        $"a {Days} 1 2 -; b {Days} 1 2 -"
    )]
    [InlineData(
        """{"date":"2024-01-15","site":{"name":"a"},"n":1}|{"date":"2024-01-16","site":{"name":"a"},"n":2}""",
        $"a {Days} 1 2"
    )]
    [InlineData("""{"COLUMNS":["DATE","Oak"],"DATA":[["2024-01-15",1],["2024-01-16",2]]}""", $"Oak {Days} 1 2")]
    [InlineData(
        """{"meta":{"view":{"columns":[{"name":"position","dataTypeName":"meta_data"},{"name":"date"},{"name":"Oak"}]}},"data":[[0,"2024-01-15","1"],[0,"2024-01-16","2"]]}""",
        $"Oak {Days} 1 2"
    )]
    [InlineData("""{"date":["2024-01-15","2024-01-16"],"count":[1,2]}""", $"ramp {Days} 1 2")]
    [InlineData(
        """{"features":[{"geometry":{"coordinates":[1,2]},"properties":{"date":"2024-01-15","count":1}}]}""",
        $"ramp {Days} 1"
    )]
    [InlineData(
        """[{"date":"2024-01-15","count":1,"sky":[{"code":8}]},{"date":"2024-01-16","count":2,"sky":[]}]""",
        $"ramp {Days} 1 2"
    )]
    [InlineData($"[Counts]|{Table}", $"ramp {Days} 1 2 3")]
    public void EachShapeOfJson_IsRead(string text, string expected)
    {
        var file = Read(text);

        Assert.Equal(expected, file.Show());
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("""[|{"date":"2024-01-15","count":1},|{"date":"2024-01-16","count":"lots"}]""", 3, "'lots'")]
    [InlineData("""[|{"date":"2024-01-15","count":1},|{"date":"2024-01-16","cou""", 3, "starts as JSON")]
    [InlineData("%PDF-1.7", 1, "a PDF document")]
    [InlineData("<?xml version=\"1.0\"?><counts/>", 1, "XML")]
    [InlineData("<!DOCTYPE html><title>Sign in</title>", 1, "HTML")]
    [InlineData("SQLite format 3", 1, "SQLite")]
    public void ARefusal_NamesTheFormatAndTheLine(string text, int line, string cause)
    {
        Assert.Equal(line, Refusal(text).Line);
        Assert.Contains(cause, Refusal(text).Cause);
    }

    [Theory]
    [InlineData("export/Oak_2024.csv", "export/Elm.csv", $"Elm {Days} 1 2 3; Oak {Days} 1 2 3")]
    [InlineData("Oak/counts.csv", "Elm/counts.csv", $"Elm {Days} 1 2 3; Oak {Days} 1 2 3")]
    [InlineData("2024.csv", "__MACOSX/._2024.csv", $"ramp {Days} 1 2 3")]
    [InlineData("../../Oak.csv", "README.txt", $"Oak {Days} 1 2 3")]
    public void TheFilesOfAZip_AreNamedAsFilesAre(string first, string second, string expected) =>
        Assert.Equal(expected, Read(SampleFiles.Zip((first, Table), (second, Table))).Show());

    [Fact]
    public void AZip_PassesOverWhatHoldsNoDates_AndIsRefusedForABadTable()
    {
        var file = Read(SampleFiles.Zip(("Oak.csv", Table), ("map.pdf", "%PDF-1.7"), ("sites.csv", "site,lat|Oak,1")));
        var refusal = Refusal(SampleFiles.Zip(("Oak.csv", Table), ("Elm.csv", $"{Table}|2024-01-18,lots")));

        Assert.Equal(($"Oak {Days} 1 2 3", 2), (file.Show(), file.Warnings.Count));
        Assert.Equal(
            (5, true),
            (refusal.Line, refusal.Cause.StartsWith("File 'Elm.csv': 'lots'", StringComparison.Ordinal))
        );
        Assert.Contains("OpenDocument", Refusal(SampleFiles.Zip(("content.xml", "<a/>"))).Cause);
    }

    [Fact]
    public void AZipWithAChangedDigit_IsRefused()
    {
        var bytes = SampleFiles.Zip(("Oak.csv", Table));
        bytes[bytes.AsSpan().IndexOf("17,3"u8) + 3] = (byte)'8';

        Assert.Contains("damaged", Refusal(bytes).Cause);
    }

    [Fact]
    public void ThePartsOfAFile_ShareOneLimitOnWhatTheyExpandTo()
    {
        var unpacker = new Unpacker();
        unpacker.Allow(Limits.Bytes - 100);
        var packed = SampleFiles.Gzip(new byte[60]);

        unpacker.Gunzip(new MemoryStream(packed)).Dispose();

        Assert.Contains(
            "once unpacked",
            Assert.Throws<RefusedFileException>(() => unpacker.Gunzip(new MemoryStream(packed))).Message
        );
    }

    [Theory]
    [InlineData(",")]
    [InlineData("\"\n\",")]
    public void AnEnormousRow_IsRefusedBeforeItIsAllRead(string part)
    {
        var content = new MemoryStream(
            Encoding.UTF8.GetBytes(
                "date,count\n2024-01-15,1\n"
                    + string.Concat(Enumerable.Repeat(part, 4 * Limits.RowLength / part.Length))
            )
        );
        var rows = DelimitedText.Open(content, Encoding.UTF8, ",", new()).Rows;

        Assert.Equal(3, Assert.Throws<RefusedFileException>(() => rows.ToList()).Refusal.Line);
        Assert.InRange(content.Position, 0, content.Length / 2);
    }

    [Theory]
    [InlineData("1", false, "<c s=\"1\"><v>43844</v></c><c s=\"2\"><v>0.25</v></c>")]
    [InlineData("true", false, "<c s=\"1\"><v>43844</v></c><c s=\"2\"><v>0.25</v></c>")]
    [InlineData("true", false, "<c><v>43844</v></c><c><v>6</v></c>")]
    [InlineData("false", false, "<c s=\"1\"><v>45306</v></c><c s=\"2\"><v>0.25</v></c>")]
    [InlineData(
        "0",
        true,
        "<c s=\"1\" t=\"d\"><v>2024-01-15</v></c><c s=\"2\" t=\"d\"><v>05:59:59.99999999999679</v></c>"
    )]
    [InlineData("true", true, "<c s=\"1\" t=\"d\"><v>2024-01-15T05:59:59.9999999</v></c><c/>")]
    public void EachDialectOfWorkbook_GivesTheSameTime(string date1904, bool isStrict, string cells)
    {
        var rows = $"{SampleFiles.Row(["date", "time", "count"])}<row>{cells}<c><v>7</v></c></row>";

        Assert.Equal(
            "ramp PT1H 2024-01-15 06:00: 7",
            Read(SampleFiles.Workbook([("Sheet1", rows)], date1904, isStrict)).Show()
        );
    }

    [Theory]
    [InlineData(932, "日付", "北口")]
    [InlineData(51932, "日付", "さくら公園")]
    [InlineData(949, "일자", "방문객")]
    [InlineData(949, "date", "북문입장 남문입장")]
    [InlineData(949, "date", "방문객")]
    [InlineData(932, "date", "北口広場")]
    [InlineData(936, "date", "中山公园")]
    [InlineData(1251, "DATE", "ПАРК МОСТ")]
    [InlineData(936, "日期", "北门")]
    [InlineData(950, "日期", "遊客人數")]
    [InlineData(1250, "Data", "Łódź Główna")]
    [InlineData(1251, "Дата", "Мост")]
    [InlineData(1253, "Ημερομηνία", "Λιμάνι")]
    [InlineData(1254, "Tarih", "Beşiktaş Kadıköy")]
    [InlineData(1252, "Dato", "Søndre")]
    [InlineData(1252, "Päivä", "Jää")]
    [InlineData(1252, "Date", "Sacré-Cœur")]
    [InlineData(1252, "Data", "Conceição")]
    [InlineData(1252, "Dagur", "Þingvellir Seyðisfjörður")]
    [InlineData(1252, "date", "St John’s")]
    public void EachCodePage_IsFound(int page, string date, string site)
    {
        var file = Read(TextEncodings.Find($"{page}")!.GetBytes($"{date},{site}\n2024-01-15,1\n2024-01-16,2\n"));

        Assert.Equal($"{site} {Days} 1 2", file.Show());
        Assert.Contains("not UTF-8", file.Warnings.Single());
    }

    [Fact]
    public void AFaultOfTheMachineOrTheReader_IsNotDamage()
    {
        static int Fail(Exception fault) => throw fault;
        var bug = Assert.Throws<ReaderFaultException>(() =>
            ReaderFaultException.Contain(() =>
                Damage.RefuseIn("Parquet", [1]).Sum(_ => Fail(new InvalidOperationException()))
            )
        );
        var memory = Assert.Throws<ReaderFaultException>(() =>
            ReaderFaultException.Contain(() =>
                Damage.Refuse("Parquet", () => Fail(new AggregateException(new InsufficientMemoryException())))
            )
        );

        Assert.Contains("no fault of the file", bug.Report.Cause);
        Assert.Contains("memory ran out", memory.Report.Cause);
    }
}
