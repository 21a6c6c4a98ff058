using System.Globalization;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Extensions.Hosting;
using ServerlessForecast.Functions;

// Messages and numbers are the same in every locale.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
var builder = FunctionsApplication.CreateBuilder(args);
builder.Services.AddForecasting(builder.Configuration).AddTelemetry(builder.Configuration);
await builder.Build().RunAsync();
