namespace ServerlessForecast.Functions;

/// <summary>Fails an orchestration, once it has logged the cause and left its turn.</summary>
internal sealed class RunFailedException(string cause) : Exception(cause);
