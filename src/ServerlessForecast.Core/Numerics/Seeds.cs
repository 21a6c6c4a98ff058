using System.Security.Cryptography;
using System.Text;

namespace ServerlessForecast.Core.Numerics;

internal static class Seeds
{
    /// <summary>
    /// A random source that depends on its labels alone. A string's own hash code differs between processes.
    /// </summary>
    public static Random For(params string[] labels) =>
        new(BitConverter.ToInt32(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', labels)))) & int.MaxValue);
}
