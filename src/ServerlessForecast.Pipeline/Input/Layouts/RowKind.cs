namespace ServerlessForecast.Pipeline.Input.Layouts;

/// <summary>What a row stands for, which decides what the time without one is.</summary>
internal enum RowKind
{
    /// <summary>A step of a grid.</summary>
    Step,

    /// <summary>A step of a grid, whose other rows are to be added to it.</summary>
    Part,

    /// <summary>An event. A step without any is a zero.</summary>
    Event,

    /// <summary>What was there at one visit. A step without any is an outage.</summary>
    Visit,
}
