using MathNet.Numerics.LinearAlgebra;
using ServerlessForecast.Core.Numerics;
using ServerlessForecast.Core.Series;

namespace ServerlessForecast.Core.Choice;

/// <summary>How the members did over the steps of one fold.</summary>
internal sealed record PastFold(Stretch Steps, TrackRecord Record)
{
    public static PastFold Read(BinaryReader reader)
    {
        var (steps, values, errors) = (
            new Stretch(reader.ReadInt32(), reader.ReadInt32()),
            reader.ReadInt32(),
            reader.ReadArray<double>()
        );
        var products = Matrix<double>.Build.Dense(errors.Length, errors.Length, reader.ReadArray<double>());
        return new PastFold(steps, new TrackRecord(values, products, Vector<double>.Build.Dense(errors)));
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Steps.Start);
        writer.Write(Steps.End);
        writer.Write(Record.Values);
        writer.WriteArray<double>(Record.SquaredErrors.ToArray());
        writer.WriteArray<double>(Record.Products.ToColumnMajorArray());
    }
}
