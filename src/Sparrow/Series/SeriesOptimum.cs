using System.Numerics;
using SparrowSdp.Sparrow.Decomposition;
using SparrowSdp.Sparrow.Manifolds;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// SPARROW's convex program for a series, as one snapshot of an array with a sensor at each time. Its data are the series less
/// the trend, whitened, since the program assumes white noise. Stated errors are weights on the array's rows.
/// </summary>
internal sealed class SeriesOptimum
{
    /// <summary>
    /// A Newton step takes some MK² operations for K atoms. λ is raised until that is about this, or K is so few.
    /// </summary>
    private const int MostWork = 1 << 21, AtomsInAnySeries = 16;

    /// <summary>
    /// Lines under two bins apart are not the optimum as λ goes to zero (E. Candès and C. Fernandez-Granda, 2014): that has up
    /// to M faint atoms beside them. So in all but a short series, λ/M is kept above this share of such a line's amplitude.
    /// </summary>
    private const double CrowdedBins = 2, CrowdedShare = 0.05;
    private const int ShortSeries = 64;

    private readonly MethodResult result;
    private readonly bool isReal;

    /// <param name="fit">The trend and the noise; its lines are where the solver starts.</param>
    /// <param name="noisePower">The noise power that the caller gave, which sets λ.</param>
    /// <param name="mostLines">λ is raised until it hides the lines after this many.</param>
    /// <param name="isCutOff">Whether the residual holds more lines, which λ must hide as it does those of rounding.</param>
    public SeriesOptimum(LineFit fit, double? noisePower, int mostLines, bool isCutOff)
    {
        var model = fit.Model;
        var sampling = model.Sampling;
        isReal = sampling.IsReal;
        int m = sampling.Count, atoms = Math.Max((int)Math.Sqrt(MostWork / m), AtomsInAnySeries), copies = isReal ? 2 : 1;
        Manifold manifold = sampling.Variances is not null && fit.Noise is MarkovNoise { Variances: var variances }
            ? new WeightedManifold(sampling.Manifold, Array.ConvertAll(variances, variance => 1 / Math.Sqrt(variance)))
            : sampling.Manifold;
        var (y, start) = model.IsDamped ? (fit.Noise.Whiten(fit.Restored(Reals.Range(fit.Count))), AtomSet.Empty)
            : Whitened(fit, manifold);

        // An atom appears where |aᴴy| > λ, that is where |aᴴy|²/M is over σ² ln M.
        int shown = copies * Math.Min(mostLines, atoms / copies);
        double hidden = start.Count > shown ? m * Math.Pow(start.Largest().Magnitudes[shown], 2) : 0;
        bool leavesLines = isCutOff || (model.Step > 0 && fit.IsExact);
        hidden = Math.Max(
            hidden, model.IsDamped ? Level(manifold, y, atoms) : leavesLines ? Level(manifold, fit.Innovations, 0) : 0);
        hidden = Math.Max(hidden, m > ShortSeries ? m * Math.Pow(CrowdedShare * Crowded(start, manifold), 2) : 0);

        // The rule λ² = σ²M ln M holds noise down in M places, and uneven times may have far more.
        double places = sampling.IsEven ? m : Math.Max(m, 2 * manifold.Limit / manifold.Beamwidth);
        double power = y.SquaredNorm() / m, scale = power > 0 ? Math.Sqrt(power) : 1;
        double noise = noisePower is { } given
            ? Problem.CheckNoise(given / scale / scale)
            : Math.Max(Math.Max(fit.NoisePower * Math.Log(places), hidden) / Math.Log(m) / scale / scale, Problem.QuietestNoise);
        var problem =
            Problem.For(Measurements.FromSnapshots(manifold, y.Scale(1 / scale), scale, []), noise, new(), model.Cancellation);

        // A lone line's atom is its amplitude less λ/M.
        double[] magnitudes = Array.ConvertAll(start.Magnitudes, amplitude => (amplitude / scale) - (problem.Lambda / m));
        result = GridlessOptimum.Polish(problem, (start with { Magnitudes = magnitudes }).Above(0));
        Scale = scale;
        Lambda = problem.Lambda * scale;
    }

    /// <summary>λ, in the unit of the fit.</summary>
    public double Lambda { get; }

    /// <summary>The lines that the atoms stand for, largest first.</summary>
    public IEnumerable<Pole> Lines => result.Atoms.Largest().Locations
        .Where(atom => !isReal || atom.X < 0).Select(atom => new Pole(-atom.X));

    private double Scale { get; }

    /// <summary>The optimum in the caller's units: those of the fit times a scale, and steps of 1/rate.</summary>
    public Optimum InUnits(double scale, double rate) => result.ToOptimum(Scale * scale, -rate / 2);

    /// <summary>
    /// The innovations with the lines in them, and each line's amplitude there. Whitening multiplies a line by a gain, except
    /// just after the start or a gap, where it leaves a transient that would pass for more lines. So the gain is used throughout.
    /// </summary>
    private static (ComplexMatrix Series, AtomSet Lines) Whitened(LineFit fit, Manifold manifold)
    {
        ComplexMatrix y = fit.Innovations.Copy(), shape = new(y.Rows, 1);
        List<Location> locations = [];
        List<double> amplitudes = [];
        for (int k = 0; k < fit.Count; k++)
        {
            fit.Model.Shape(fit.Poles[k], shape);
            var steering = manifold.Steering([-fit.Poles[k].Frequency]);
            Complex amplitude = fit.Coefficients[k] * ComplexMatrix.Dot(steering, 0, fit.Noise.Whiten(shape), 0) / y.Rows;
            fit.Model.Add(y, amplitude, steering);
            double[] signs = fit.Model.Sampling.IsReal && !fit.Model.IsOwnMirror(fit.Poles[k]) ? [-1, 1] : [-1];
            locations.AddRange(signs.Select(sign => manifold.Confine(sign * fit.Poles[k].Frequency)));
            amplitudes.AddRange(signs.Select(_ => amplitude.Magnitude / signs.Length));
        }

        return (y, new([.. locations], [.. amplitudes]));
    }

    /// <summary>The largest amplitude of the weaker line of a crowded pair.</summary>
    private static double Crowded(AtomSet lines, Manifold manifold) => manifold.Neighbours(lines.Locations)
        .Where(pair =>
            manifold.Distance(lines.Locations[pair.First], lines.Locations[pair.Second]) < CrowdedBins * manifold.Beamwidth)
        .Select(pair => Math.Min(lines.Magnitudes[pair.First], lines.Magnitudes[pair.Second])).DefaultIfEmpty().Max();

    /// <summary>The value of |aᴴy|²/M that is exceeded in so many bins.</summary>
    private static double Level(Manifold manifold, ComplexMatrix y, int bins)
    {
        var pattern = manifold.Scan(y);
        double[] samples = pattern.Samples;
        Array.Sort(samples);
        return samples[Math.Max(samples.Length - 1 - (int)(bins * manifold.Beamwidth / pattern.Spacing), 0)] / y.Rows;
    }
}
