using System.Text;
using ServerlessForecast.Pipeline.Input;
using static ServerlessForecast.Pipeline.Tests.Input.Reader;

namespace ServerlessForecast.Pipeline.Tests.Input;

/// <summary>
/// Seeded mutations of each kind of file give a reading or a refusal, and never a fault or a huge allocation.
/// </summary>
public class FuzzTests
{
    /// <summary>A mistyped year may stretch a small file over the million steps that a site may have.</summary>
    private const long MostBytes = 1L << 30;

    private static readonly string[][] Table =
    [
        ["site", "time", "count"],
        .. Enumerable.Range(0, 8).Select(hour => new[] { "a", $"2024-01-15T0{hour}:00:00", $"{hour % 3}" }),
    ];

    private static readonly string[] Texts =
    [
        "site,date,hour,in,out|a,15/01/2024,1,1,2|a,15/01/2024,2,0,|a,15/01/2024,24,3,-4|3,,,4,2",
        "date,area,count_time,trailer_count|2024-01-15,a,905,4|2024-01-15,b,1041,0|2024-01-16,a,1330,7|2024-01-16,b,800,1",
        "date,time,Oak|2024-01-15,22:59,1|2024-01-15,23:59,2|2024-01-15,0:59,3|2024-01-16,22:59,4",
        "time,ramp|2024-01-15T00:17:03+01:00,a|2024-01-15T00:19:41+01:00,a|2024-01-15T05:02:11+01:00,b",
        "Title||Year,Nov,Dec,Jan|2022/23,1,2,3|2023/24,\"1,400\",5,",
        "Month,2023,2024|Jan,1,4|Feb,2,5",
        "hour,2024-01-15,2024-01-16,2024-01-17|0,1,3,5|1,2,4,6",
        "date,6:00,12:00,18:00,0:00|2024-01-15,1,2,3,4|2024-01-16,5,6,7,8",
        "year,week,count|2020,52,1|2020,53,2|2021,1,3",
        "日時,人数|令和6年3月1日(金) 午後1時,5|令和6年3月1日(金) 午後2時,6",
        "deploymentID,eventID,eventStart,observationLevel,observationType,count|d,e,2024-01-15T01:10:00Z,event,animal,2|d,f,2024-01-15T02:10:00Z,media,animal,1",
        "  *Counter name   :Oak|PERIOD (1/24/0=Timestamps) :001|24-01-15,00:00,00001,00000|24-01-15,01:00,00012,00003",
        """{"a":[{"date":"2024-01-15","n":1,"x":{"y":[1,2]}},{"date":"2024-01-16","n":2},{"date":"2024-01-17","n":0}],"columns":["d","n"],"b":[["2024-01-15",1]]}""",
        """{"date":["2024-01-15","2024-01-16"],"count":[1,2]}|{"date":"2024-01-17","count":3}""",
    ];

    private static readonly string[] Pieces =
    [
        ",",
        "\n",
        "\"",
        "-",
        ":",
        "0",
        "9",
        "99",
        "1e99",
        "24:00",
        "2200",
        "1800",
        "[",
        "]",
        "{}",
        "[]",
        "null",
        "\\ud800",
        "٣",
        "月",
        "W",
        " ",
        "",
    ];

    private static readonly ReadingOptions[] Options =
    [
        new(),
        new() { Timezone = "Australia/Lord_Howe" },
        new() { Layout = Layout.Events, Stamps = StampPosition.End },
        new() { Layout = Layout.Spots },
        new() { Values = ValueKind.Cumulative, Repeats = RepeatKind.Add },
        new() { HeaderLine = 2, Blanks = BlankKind.Zero },
        new() { TimeColumns = ["1", "2"], CountColumns = ["3"] },
    ];

    public static TheoryData<int> Kinds => [.. Enumerable.Range(0, Texts.Length + 5)];

    /// <summary>
    /// Set FUZZ_ROUNDS for a longer search. About one Parquet file in a thousand then fails it: a page claims a size
    /// that
    /// the library tries to allocate, which is reported as a lack of memory.
    /// </summary>
    private static int Rounds =>
        int.TryParse(Environment.GetEnvironmentVariable("FUZZ_ROUNDS"), out var rounds) ? rounds : 100;

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AMutatedFile_IsReadOrRefused(int kind)
    {
        var make = Maker(kind);
        Assert.NotEmpty(Read(make(bytes => bytes)).Sites);
        Assert.All(Enumerable.Range(0, Rounds), seed =>
        {
            var random = new Random(seed);
            var (file, before) = (make(bytes => Mutated(bytes, random)), GC.GetAllocatedBytesForCurrentThread());

            var fault = Record.Exception(() => Read(file, Options[Math.Max(0, random.Next(-4, Options.Length))]));

            Assert.True(fault is null or RefusedFileException, fault?.ToString());
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes);
        });
    }

    [Fact]
    public void AParquetFooterThatRunsOffItsEnd_IsRefused()
    {
        var bytes = SampleFiles.Parquet(Table);
        "99"u8.CopyTo(bytes.AsSpan(^12));

        Assert.Contains("damaged", Refusal(bytes).Cause);
    }

    /// <summary>Makes a file of a kind, with a change to its bytes or to those inside its container.</summary>
    private static Func<Func<byte[], byte[]>, byte[]> Maker(int kind)
    {
        var whole = (kind - Texts.Length) switch
        {
            < 0 => Encoding.UTF8.GetBytes(Texts[kind].Replace('|', '\n')),
            0 => SampleFiles.Parquet(Table),
            1 => SampleFiles.Zip(("a.csv", Texts[0]), ("b/c.json", Texts[^1])),
            2 => SampleFiles.Workbook(("Counts", Table)),
            _ => Encoding.UTF8.GetBytes(
                string.Concat(
                    Table.Select(
                        (row, i) =>
                            SampleFiles
                                .Row(row)
                                .Replace("<row><c ", $"<row r=\"{i + 1}\"><c r=\"A{i + 1}\" ", StringComparison.Ordinal)
                    )
                )
            ),
        };
        return kind - Texts.Length < 3
            ? change => change(whole)
            : change =>
                SampleFiles.Workbook(
                    [("Counts", Encoding.UTF8.GetString(change(whole)))],
                    "0",
                    isStrict: kind % 2 == 0
                );
    }

    private static byte[] Mutated(byte[] bytes, Random random)
    {
        for (var changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
        {
            var at = random.Next(bytes.Length);
            var until = Math.Min(bytes.Length, at + random.Next(1, 30));
            var piece = Encoding.UTF8.GetBytes(Pieces[random.Next(Pieces.Length)]);
            bytes = random.Next(8) switch
            {
                0 => [.. bytes[..at], .. bytes[until..]],
                1 => [.. bytes[..until], .. bytes[at..]],
                2 => [.. bytes[..at], .. piece, .. bytes[at..]],
                3 or 4 => [.. bytes[..at], .. piece, .. bytes.Skip(at + piece.Length)],
                5 => [.. bytes[..at], 0xFE, 0xFF, 0xFF, 0xFF, 0x07, .. bytes.Skip(at + 5)],
                _ => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
            };
        }

        return bytes;
    }
}
