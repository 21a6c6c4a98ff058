namespace ServerlessForecast.Pipeline.Doubts;

/// <summary>The gravest first, which is the order in which doubts are shown.</summary>
public enum DoubtKind
{
    RefusedFile,
    NoResult,
    FailedModel,
    ImplausibleForecast,
    ReplacedCounts,
    RunningTotal,
    BlanksWithoutZeros,
    StrayDate,
    DeadCounter,
    NoTotal,
    FewEvents,
    MostlyFilled,
    UnseenTimes,
    UnseenWeather,
    Unwatched,
    AssumedClosure,
    CountsWhileClosed,
    StaleSite,
    LeftOut,
    UnsettledLevel,
    BetterModel,
    StuckValue,
    LevelShift,
    Spike,
    FilesDisagree,
    IntervalChange,
    Reading,
    Settings,
}
