using System.Numerics;

namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// The curved wavefront of a near source. From the distance d and the direction u, the path to a sensor at p is longer than that
/// to the array's centre by √(d² − 2du·p + |p|²) − d, where a plane wave has −u·p. A lens takes out the difference.
/// </summary>
internal static class Wavefront
{
    /// <summary>Curvature is told from other errors only if the signal leaves this many sensors to spare.</summary>
    public const int SpareSensors = 4;

    /// <summary>Steering errors with less variance than this, 10% in size, make no ghosts worth the search for a lens.</summary>
    public const double LeastVariance = 0.01;

    /// <summary>In radians at the outermost sensor: the step of the first search, and the precision of the last.</summary>
    private const double CoarseStep = 0.5, FineStep = 1e-3;

    /// <summary>The first search takes at most this many steps.</summary>
    private const int MostSteps = 60;

    /// <summary>The same data through the lens that gives the signal space its sharpest beams.</summary>
    public static Measurements Flattened(SignalSpace space)
    {
        var data = space.Model.Data;
        var places = data.Manifold.Places;
        double radius = places.Max(place => place.Length);
        SpaceVector direction = default;

        // The lens is named by its phase πr²/(2d) at the outermost sensor, for a source at broadside.
        Complex[] Lens(double phase) => Array.ConvertAll(places, place => Complex.FromPolarCoordinates(
            1, Math.PI * Excess(place, direction, 2 * phase / (Math.PI * radius * radius))));
        List<Peak> Beams(double phase)
        {
            using var temporaries = Temporaries.Begin();
            space.Model.Cancellation.ThrowIfCancellationRequested();
            var beam = data.Manifold.Scan(space.Basis.TimesRows(Lens(phase)));
            return [.. beam.Maxima(beam.Samples, 0).OrderByDescending(peak => peak.Height).Take(space.Rank)];
        }

        double Sharpness(double phase) => Beams(phase).Sum(peak => peak.Height);

        // A source nearer than the aperture has no direction to speak of.
        int steps = Math.Min((int)Math.Ceiling(Math.PI * radius / 4 / CoarseStep), MostSteps);
        double best = Enumerable.Range(0, steps + 1).Select(step => step * CoarseStep).MaxBy(Sharpness);
        for (double step = CoarseStep; step > FineStep; step /= 2)
        {
            direction = Beams(best) is [var highest, ..] ? data.Manifold.Direction(highest.Location) : direction;
            best = new[] { best, Math.Abs(best - step), best + step }.MaxBy(Sharpness);
        }

        return new(data.Manifold, data.Factor.TimesRows(Lens(best)), data.SnapshotCount, data.Scale, data.Rows);
    }

    /// <summary>The path less that of a plane wave, in a form that holds as the curvature 1/d goes to zero.</summary>
    private static double Excess(SpaceVector place, SpaceVector direction, double curvature)
    {
        double along = -place.Dot(direction);
        double stretch = (2 * along) + (curvature * place.Length * place.Length);
        return (stretch / (1 + Math.Sqrt(Math.Max(1 + (curvature * stretch), 0)))) - along;
    }
}
