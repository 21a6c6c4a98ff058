namespace ServerlessForecast.Core.Models;

/// <summary>A maximised likelihood.</summary>
/// <param name="LogLikelihood">Its logarithm, constants included.</param>
/// <param name="Parameters">The number of estimated parameters.</param>
/// <param name="Terms">The number of counts that it covers.</param>
public sealed record Likelihood(double LogLikelihood, int Parameters, int Terms)
{
    /// <summary>Akaike's information criterion.</summary>
    public double Aic => (-2 * LogLikelihood) + (2 * Parameters);

    /// <summary>The Bayesian information criterion.</summary>
    public double Bic => (-2 * LogLikelihood) + (Parameters * Math.Log(Terms));
}
