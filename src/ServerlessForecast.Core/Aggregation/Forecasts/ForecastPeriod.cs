namespace ServerlessForecast.Core.Aggregation.Forecasts;

/// <summary>The parts of a forecast that get a total.</summary>
public enum ForecastPeriod
{
    /// <summary>One step.</summary>
    Step,

    /// <summary>The steps that start on one local date. The first and the last day may be parts.</summary>
    Day,

    /// <summary>The whole forecast.</summary>
    Horizon,
}
