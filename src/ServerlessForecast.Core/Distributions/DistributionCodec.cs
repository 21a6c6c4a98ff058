using System.Runtime.InteropServices;

namespace ServerlessForecast.Core.Distributions;

/// <summary>
/// Writes distributions as briefly as lets them be read back exactly. The form may change with any build.
/// </summary>
public static class DistributionCodec
{
    private enum Form : byte
    {
        AsBefore,
        Moments,
        Table,
        Consecutive,
        MomentsInUnits,
    }

    /// <summary>Writes a list, with its length.</summary>
    public static void Write(BinaryWriter writer, IReadOnlyList<CountDistribution> distributions)
    {
        writer.Write(distributions.Count);
        foreach (var (i, distribution) in distributions.Index())
        {
            if (i > 0 && distribution == distributions[i - 1])
            {
                writer.Write((byte)Form.AsBefore);
                continue;
            }

            var form =
                distribution.GivenVariance is not null
                    ? (distribution.GivenUnit == 1 ? Form.Moments : Form.MomentsInUnits)
                : distribution.IsConsecutive ? Form.Consecutive
                : Form.Table;
            writer.Write((byte)form);
            writer.Write(distribution.Mean);
            if (distribution.GivenVariance is { } variance)
            {
                writer.Write(variance);
                if (form == Form.MomentsInUnits)
                {
                    writer.Write(distribution.GivenUnit);
                }

                continue;
            }

            writer.Write7BitEncodedInt(distribution.Counts.Length);
            writer.Write(MemoryMarshal.AsBytes(form == Form.Table ? distribution.Counts : distribution.Counts[..1]));
            writer.Write(MemoryMarshal.AsBytes(distribution.Cumulative));
        }
    }

    /// <summary>Reads what <see cref="Write"/> of the same build wrote.</summary>
    public static CountDistribution[] Read(BinaryReader reader)
    {
        var distributions = new CountDistribution[reader.ReadInt32()];
        for (var i = 0; i < distributions.Length; i++)
        {
            distributions[i] = (Form)reader.ReadByte() switch
            {
                Form.AsBefore => distributions[i - 1],
                Form.Moments => CountDistribution.FromMoments(reader.ReadDouble(), reader.ReadDouble()),
                Form.MomentsInUnits => CountDistribution.FromMoments(
                    reader.ReadDouble(),
                    reader.ReadDouble(),
                    reader.ReadDouble()
                ),
                var form => ReadTable(reader, form),
            };
        }

        return distributions;
    }

    private static CountDistribution ReadTable(BinaryReader reader, Form form)
    {
        var (mean, size) = (reader.ReadDouble(), reader.Read7BitEncodedInt());
        var (counts, cumulative) = (new double[form == Form.Table ? size : 1], new double[size]);
        reader.ReadExactly(MemoryMarshal.AsBytes(counts.AsSpan()));
        reader.ReadExactly(MemoryMarshal.AsBytes(cumulative.AsSpan()));
        return form == Form.Table
            ? new CountDistribution(counts, cumulative, mean, null)
            : new CountDistribution(new WholeRange(counts[0], size), cumulative, mean);
    }
}
