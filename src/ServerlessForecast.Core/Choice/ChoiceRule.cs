namespace ServerlessForecast.Core.Choice;

internal enum ChoiceRule
{
    /// <summary>
    /// The mixture with the lowest past RPS, drawn towards the <see cref="MemberPriors"/> while folds are few.
    /// </summary>
    Pool,

    /// <summary>The one member with the lowest past RPS.</summary>
    Best,

    /// <summary>
    /// The two with the lowest past RMSE, weighted by its inverse (Neves, Monteiro and Felício 2023, eq. 16).
    /// </summary>
    InverseError,
}
