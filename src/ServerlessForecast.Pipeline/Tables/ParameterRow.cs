using ServerlessForecast.Core.Models;

namespace ServerlessForecast.Pipeline.Tables;

internal sealed record ParameterRow(string Site, string Model, Parameter Parameter, Likelihood? Likelihood)
{
    public static Table<ParameterRow> Table { get; } =
        new Table<ParameterRow>("parameters")
            .Text("site", row => row.Site)
            .Text("model", row => row.Model)
            .Text("name", row => row.Parameter.Name)
            .Number("value", row => row.Parameter.Value)
            .Number("std_error", row => row.Parameter.StandardError)
            .Number("log_likelihood", row => row.Likelihood?.LogLikelihood)
            .Number("aic", row => row.Likelihood?.Aic)
            .Number("bic", row => row.Likelihood?.Bic);
}
