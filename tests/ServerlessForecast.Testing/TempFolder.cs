namespace ServerlessForecast.Testing;

public sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("sforecast-").FullName;

    public string this[string path] => Path.GetFullPath(Path.Combine(Root, path));

    /// <returns>The file's full path.</returns>
    public string Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[path])!);
        File.WriteAllText(this[path], text);
        return this[path];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
