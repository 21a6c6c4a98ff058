using System.Net;
using System.Security.Claims;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Http;

namespace ServerlessForecast.Functions.Tests.Hosting;

/// <summary>A request as the host would hand it to a route. The routes do not use its context.</summary>
internal sealed class HttpCall(string method, string url) : HttpRequestData(NoContext.Instance)
{
    public override Stream Body => Stream.Null;

    public override HttpHeadersCollection Headers { get; } = [];

    public override IReadOnlyCollection<IHttpCookie> Cookies => [];

    public override Uri Url => new(url);

    public override IEnumerable<ClaimsIdentity> Identities => [];

    public override string Method => method;

    public override HttpResponseData CreateResponse() => new Response();

    private sealed class Response() : HttpResponseData(NoContext.Instance)
    {
        public override HttpStatusCode StatusCode { get; set; }

        public override HttpHeadersCollection Headers { get; set; } = [];

        public override Stream Body { get; set; } = new MemoryStream();

        public override HttpCookies Cookies => null!;
    }

    private sealed class NoContext : FunctionContext
    {
        public static NoContext Instance { get; } = new();

        public override string InvocationId => "";

        public override string FunctionId => "";

        public override TraceContext TraceContext => null!;

        public override BindingContext BindingContext => null!;

        public override RetryContext RetryContext => null!;

        public override IServiceProvider InstanceServices { get; set; } = null!;

        public override FunctionDefinition FunctionDefinition => null!;

        public override IDictionary<object, object> Items { get; set; } = null!;

        public override IInvocationFeatures Features => null!;
    }
}
