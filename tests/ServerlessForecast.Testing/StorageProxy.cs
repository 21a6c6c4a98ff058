using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace ServerlessForecast.Testing;

public enum StorageFault
{
    None,

    /// <summary>503, before the request reaches storage.</summary>
    Busy,

    /// <summary>500, after storage has done what was asked.</summary>
    TimedOut,

    /// <summary>The connection breaks halfway through the answer.</summary>
    CutOff,

    /// <summary>403, which does not pass, and which no client tries again.</summary>
    Forbidden,
}

/// <summary>
/// Stands on loopback between a client and Azurite's blob service, to count requests and to spoil some.
/// </summary>
public sealed partial class StorageProxy : IDisposable
{
    private readonly HttpListener listener = new();
    private readonly HttpClient azurite = new(new SocketsHttpHandler { UseProxy = false });

    public StorageProxy(string account)
    {
        azurite.BaseAddress = new Uri(BlobEndpoint().Match(account).Value);
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            listener.Prefixes.Add($"http://{probe.LocalEndpoint}/");
        }

        listener.Start();
        Account = BlobEndpoint().Replace(account, listener.Prefixes.Single().TrimEnd('/'));
        _ = Task.Run(ServeAsync);
    }

    /// <summary>The connection string that leads through the proxy.</summary>
    public string Account { get; }

    /// <summary>Decides the fate of each request, from its method and its path with the query.</summary>
    public Func<string, string, StorageFault> Decide { get; set; } = (_, _) => StorageFault.None;

    /// <summary>Runs once half of an answer is sent, before it is cut off.</summary>
    public Func<Task> BeforeCut { get; set; } = () => Task.CompletedTask;

    public void Dispose()
    {
        listener.Close();
        azurite.Dispose();
    }

    [GeneratedRegex(@"(?<=BlobEndpoint=)http://127\.0\.0\.1:\d+")]
    private static partial Regex BlobEndpoint();

    private static void Refuse(HttpListenerResponse response, int status, string code)
    {
        (response.StatusCode, response.ContentLength64) = (status, 0);
        response.Headers["x-ms-error-code"] = code;
        response.Close();
    }

    private async Task ServeAsync()
    {
        while (listener.IsListening)
        {
            var context = await listener.GetContextAsync();
            _ = Task.Run(() => RelayAsync(context.Request, context.Response));
        }
    }

    private async Task RelayAsync(HttpListenerRequest request, HttpListenerResponse response)
    {
        using var body = new MemoryStream();
        await request.InputStream.CopyToAsync(body);
        var fault = Decide(request.HttpMethod, request.RawUrl!);
        if (fault == StorageFault.Busy)
        {
            Refuse(response, 503, "ServerBusy");
            return;
        }

        if (fault == StorageFault.Forbidden)
        {
            Refuse(response, 403, "AuthorizationPermissionMismatch");
            return;
        }

        using var relayed = new HttpRequestMessage(new HttpMethod(request.HttpMethod), request.RawUrl)
        {
            Content = request.HttpMethod == "PUT" ? new ByteArrayContent(body.ToArray()) : null,
        };
        foreach (var name in request.Headers.AllKeys.OfType<string>().Except(["Host", "Content-Length"]))
        {
            if (!relayed.Headers.TryAddWithoutValidation(name, request.Headers[name]))
            {
                relayed.Content?.Headers.TryAddWithoutValidation(name, request.Headers[name]);
            }
        }

        using var answer = await azurite.SendAsync(relayed);
        if (fault == StorageFault.TimedOut)
        {
            Refuse(response, 500, "OperationTimedOut");
            return;
        }

        var content = await answer.Content.ReadAsByteArrayAsync();
        foreach (var (name, values) in answer.Headers.Concat(answer.Content.Headers))
        {
            if (name is not ("Content-Length" or "Transfer-Encoding" or "Connection" or "Keep-Alive"))
            {
                response.Headers[name] = string.Join(',', values);
            }
        }

        (response.StatusCode, response.ContentLength64) = ((int)answer.StatusCode, content.Length);
        await response.OutputStream.WriteAsync(
            content.AsMemory(0, content.Length / (fault == StorageFault.CutOff ? 2 : 1))
        );
        if (fault == StorageFault.CutOff)
        {
            await BeforeCut();
            response.Abort();
        }
        else
        {
            response.Close();
        }
    }
}
