using System.Numerics;

namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// A receiver whose I and Q differ in gain, or are not at right angles, adds a little of the conjugate to its samples. That is a
/// weak image of each source on the other side of broadside, and its signal is the conjugate of the source's.
/// </summary>
internal static class MirrorImages
{
    /// <summary>An image has at most this share of its source's power. It would take an imbalance of 5 dB to exceed it.</summary>
    private const double StrongestImage = 0.1;

    /// <summary>Independent signals seem to be conjugates about once in e¹² pairs.</summary>
    private const double Rarity = 12;

    /// <summary>The images among sources that come strongest first, each with its source.</summary>
    public static List<(Source Image, Source Source)> Find(Measurements data, Source[] sources, int effectiveSnapshots)
    {
        List<(Source, Source)> pairs = [];
        if (sources.Length < 2 || sources.Length >= data.Sensors || sources[^1].Power > StrongestImage * sources[0].Power)
        {
            return pairs;
        }

        using var temporaries = Temporaries.Begin();
        var steering = data.Manifold.Steering(Array.ConvertAll(sources, source => source.Location));
        var signals = CholeskyFactor.InPlace(steering.Gram())?.Divide(data.Snapshots.AdjointTimes(steering));
        for (int j = 1; j < sources.Length && signals is not null; j++)
        {
            var conjugate = new ComplexMatrix(signals.Rows, 1, (n, _) => Complex.Conjugate(signals[n, j]));
            double Share(ComplexMatrix other, int column, int i) =>
                ComplexMatrix.Dot(other, column, signals, i).SquaredMagnitude()
                / (signals.SquaredNorm(i) * signals.SquaredNorm(j));

            // An echo of a real-valued signal is its conjugate too, but is as much like the signal itself.
            int found = Array.FindIndex(Reals.Range(j), i => sources[j].Power <= StrongestImage * sources[i].Power
                && -effectiveSnapshots * Math.Log(1 - Math.Min(Share(conjugate, 0, i), 1)) > Rarity
                && Share(conjugate, 0, i) > 2 * Share(signals, j, i));
            if (found >= 0)
            {
                pairs.Add((sources[j], sources[found]));
            }
        }

        return pairs;
    }
}
