using System.Globalization;
using DuckDB.NET.Data;

namespace ServerlessForecast.Testing;

/// <summary>Reads results as an analyst would, without the product's code.</summary>
public static class DuckDb
{
    /// <summary>
    /// Runs a query with a view for each Parquet file of a folder. A row's values are joined by bars.
    /// </summary>
    public static IReadOnlyList<string> Query(string folder, string sql)
    {
        using var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        var views = Directory
            .EnumerateFiles(folder, "*.parquet")
            .Select(path =>
                $"CREATE VIEW \"{Path.GetFileNameWithoutExtension(path)}\" AS FROM '{path.Replace("'", "''", StringComparison.Ordinal)}';"
            );
        command.CommandText = $"SET autoinstall_known_extensions = false; SET TimeZone = 'UTC'; {string.Concat(views)}";
        command.ExecuteNonQuery();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        var rows = new List<string>();
        while (reader.Read())
        {
            rows.Add(
                string.Join(
                    '|',
                    Enumerable
                        .Range(0, reader.FieldCount)
                        .Select(i =>
                            reader.IsDBNull(i)
                                ? "null"
                                : Convert.ToString(reader.GetValue(i), CultureInfo.InvariantCulture)
                        )
                )
            );
        }

        return rows;
    }

    /// <summary>Every value of every table but the run's id, in the order written.</summary>
    public static IReadOnlyList<string> Contents(string folder) =>
        [
            .. Directory
                .EnumerateFiles(folder, "*.parquet")
                .Select(Path.GetFileNameWithoutExtension)
                .Order(StringComparer.Ordinal)
                .SelectMany(table => Query(folder, $"SELECT '{table}', * EXCLUDE (run_id) FROM {table}")),
        ];
}
