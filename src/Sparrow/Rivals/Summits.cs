using SparrowSdp.Sparrow.Manifolds;

namespace SparrowSdp.Sparrow.Rivals;

/// <summary>The highest local maxima of ‖Wᴴa‖² on any manifold: found among samples, and then climbed off their grid.</summary>
internal static class Summits
{
    /// <summary>In beamwidths: the samples' spacing off a line. MUSIC and MVDR part sources well inside a beam.</summary>
    private const double Spacing = 1.0 / 12;

    /// <summary>The most samples off a line, and the most samples times entries of W.</summary>
    private const double MostSamples = 4e6, MostWork = 2e10;

    /// <summary>In beamwidths. A climb ends at steps this short; its height then changes in the twelfth digit.</summary>
    private const double ShortestStep = 1e-6;

    /// <summary>A guard only, for a ridge: a climb takes some fifty steps.</summary>
    private const int MostSteps = 2000;

    /// <summary>The samples may rank peaks of nearly equal height wrongly, so this many more than wanted are climbed.</summary>
    private const int Spares = 3;

    /// <summary>Peaks whose steering vectors agree to this share of their power are one peak, or aliases.</summary>
    private const double SameGain = 1 - 1e-6;

    /// <summary>Beyond a peak's own beam, only one of its grating lobes has more than this share of its power.</summary>
    private const double LobeGain = 0.5;

    /// <summary>Highest first. Of aliases, the one nearest to broadside or the zenith stands for all.</summary>
    public static Location[] Of(Problem problem, ComplexMatrix w, int count, int leastSamples = 1)
    {
        var array = problem.Manifold;
        var (maxima, spacing) = Sample(array, w, leastSamples);
        double Across(Peak peak) => array.Direction(peak.Location).Across;
        List<Peak> peaks = [];
        foreach (var start in maxima.OrderByDescending(peak => peak.Height).TakeWhile(_ => peaks.Count < count + Spares))
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            var peak = Climb(array, w, array.Confine(start.Location), spacing);
            double[] gains = array.Response(
                array.Steering([peak.Location]), [.. peaks.Select(other => other.Location)], 1.0 / w.Rows / w.Rows);
            if (Array.FindIndex(gains, gain => gain > SameGain) is >= 0 and var twin)
            {
                peaks[twin] = Across(peak) < Across(peaks[twin]) ? peak : peaks[twin];
            }
            else if (!IsCutOffAlias(array, peak, peaks, gains))
            {
                peaks.Add(peak);
            }
        }

        return [.. peaks.OrderByDescending(peak => peak.Height).Take(count).Select(peak => peak.Location)];
    }

    /// <summary>An alias just beyond the range leaves a maximum on the edge, which is no source of its own.</summary>
    private static bool IsCutOffAlias(Manifold array, Peak peak, List<Peak> others, double[] gains) =>
        !array.Wraps && array.Edge(peak.Location, array.Dimension - 1) != 0 && others.Where((other, k) =>
            gains[k] > LobeGain && other.Height > peak.Height && array.Distance(other.Location, peak.Location) > array.Beamwidth)
            .Any();

    private static (List<Peak> Maxima, double Spacing) Sample(Manifold manifold, ComplexMatrix w, int leastSamples)
    {
        if (manifold is not SpatialArray array)
        {
            var pattern = manifold.Scan(w);
            return (pattern.Maxima(pattern.Samples, 0), pattern.Spacing);
        }

        double spacing = Math.Min(Spacing * array.Beamwidth, array.GridStep(leastSamples));
        double samples = Math.Pow(array.GridStep(1) / spacing, array.Dimension);
        if (samples > MostSamples || samples * w.Rows * w.Columns > MostWork)
        {
            throw Require.Refusal($"This method would search {samples:G2} directions with {w.Rows} sensors, which takes too ",
                $"long. Give the elevation, or use atoms.");
        }

        var mesh = new Mesh(array.Region, spacing);
        return (mesh.Maxima(array.Response(w, mesh.Locations, 1), 0), spacing);
    }

    /// <summary>A compass search: the best step along an axis is taken, and if none gains, the step is halved.</summary>
    private static Peak Climb(Manifold array, ComplexMatrix w, Location start, double step)
    {
        var peak = new Peak(start, array.Response(w, [start], 1)[0]);
        for (int steps = 0; steps < MostSteps && step > ShortestStep * array.Beamwidth; steps++)
        {
            var around = Array.ConvertAll(Reals.Range(2 * array.Dimension), i =>
                array.Move(peak.Location, Location.Along(i / 2, i % 2 == 0 ? step : -step)));
            double[] heights = array.Response(w, around, 1);
            int best = Reals.IndexOfLargest(heights);
            (peak, step) = heights[best] > peak.Height ? (new(around[best], heights[best]), step) : (peak, step / 2);
        }

        return peak;
    }
}
