namespace ServerlessForecast.Pipeline.Doubts;

/// <summary>The gravest first, which is the order in which doubts are shown.</summary>
public enum DoubtKind
{
    RefusedFile,
    NoResult,
    FailedModel,
    RunningTotal,
    BlanksWithoutZeros,
    StrayDate,
    DeadCounter,
    NoTotal,
    FewEvents,
    MostlyFilled,
    UnseenTimes,
    Unwatched,
    AssumedClosure,
    CountsWhileClosed,
    StaleSite,
    StuckValue,
    LevelShift,
    Spike,
    FilesDisagree,
    IntervalChange,
    Reading,
    Settings,
}
