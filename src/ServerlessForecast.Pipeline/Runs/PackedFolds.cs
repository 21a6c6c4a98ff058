using System.IO.Compression;
using ServerlessForecast.Core.Distributions;
using ServerlessForecast.Core.Evaluation;

namespace ServerlessForecast.Pipeline.Runs;

/// <summary>Forecast distributions in a compact form that gives them back exactly, for <c>auto</c> to mix.</summary>
internal sealed record PackedFolds(byte[] Bytes)
{
    public static PackedFolds Of(IReadOnlyList<Fold> folds)
    {
        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new DeflateStream(bytes, CompressionLevel.Fastest))))
        {
            writer.Write(folds.Count);
            foreach (var fold in folds)
            {
                writer.Write(fold.TrainingLength);
                writer.Write(fold.FallbackReason ?? "");
                writer.Write(fold.UsesCovariates);
                DistributionCodec.Write(writer, fold.Forecasts);
            }
        }

        return new PackedFolds(bytes.ToArray());
    }

    public IReadOnlyList<Fold> Unpack()
    {
        using var reader = new BinaryReader(
            new BufferedStream(new DeflateStream(new MemoryStream(Bytes), CompressionMode.Decompress))
        );
        var folds = new Fold[reader.ReadInt32()];
        for (var i = 0; i < folds.Length; i++)
        {
            var (length, reason, usesCovariates) = (reader.ReadInt32(), reader.ReadString(), reader.ReadBoolean());
            folds[i] = new Fold(
                length,
                DistributionCodec.Read(reader),
                reason.Length == 0 ? null : reason,
                usesCovariates
            );
        }

        return folds;
    }
}
