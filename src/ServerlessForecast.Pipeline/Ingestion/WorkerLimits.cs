namespace ServerlessForecast.Pipeline.Ingestion;

/// <summary>What one file may cost a worker that nobody watches, and that has other files to read.</summary>
/// <param name="ScratchBytes">The temporary disk for the file and what it unpacks to.</param>
/// <param name="Crashes">How often the worker may die while it reads the file, before that is left unread.</param>
public sealed record WorkerLimits(long ScratchBytes, int Crashes);
