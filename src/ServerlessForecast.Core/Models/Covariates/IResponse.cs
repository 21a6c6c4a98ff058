namespace ServerlessForecast.Core.Models.Covariates;

/// <summary>How a site's counts respond to its covariates.</summary>
internal interface IResponse
{
    /// <summary>The covariates that it depends on, by their places.</summary>
    int[] Covariates { get; }

    /// <summary>Whether it makes some days busier than others, which must not pass for events or closures.</summary>
    bool MovesDays => Covariates.Length > 0;

    IEnumerable<Parameter> Parameters => [];

    /// <summary>The log of the factor on the mean at each step, up to a constant.</summary>
    /// <param name="first">The step of the site's series that the values start at.</param>
    double[] Logs(CovariateValues values, int first);
}
