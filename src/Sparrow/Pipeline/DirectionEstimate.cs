using System.Numerics;
using SparrowSdp.Sparrow.Manifolds;
using SparrowSdp.Sparrow.Pipeline;

namespace SparrowSdp.Sparrow;

/// <summary>The sources that an array saw, and the evidence for them.</summary>
public sealed partial class DirectionEstimate
{
    private readonly Measurements data;

    /// <summary>The frequencies that share the directions, and W for each.</summary>
    private readonly Measurements[] bins;
    private readonly ComplexMatrix[]? duals;

    /// <summary>What undoes the gains of the caller's rows, if any were given.</summary>
    private readonly Complex[]? corrections;

    internal DirectionEstimate(
        Method method, Problem problem, Source[] sources, Optimum? optimum, ComplexMatrix[]? duals, List<Warning> warnings)
    {
        data = problem.Data.WithoutSnapshots();
        (bins, this.duals) = (problem.Bins.Length > 1 ? problem.Bins : [data], duals);
        corrections = Intake.Corrections(problem.Options, problem.Options.Gains?.Count ?? 0);
        Optimum = optimum;
        Lambda = problem.InCallersUnit.Lambda;
        Method = method;
        Sources = Array.AsReadOnly(sources);
        Warnings = warnings.AsReadOnly();
    }

    /// <summary>The method that was used.</summary>
    public Method Method { get; }

    /// <summary>The number of sensors used, which leaves out dead and duplicated ones.</summary>
    public int Sensors => data.Sensors;

    /// <summary>The number of snapshots, or of windows.</summary>
    public int Snapshots => data.SnapshotCount;

    /// <summary>The noise power: as given, as the given λ implies, or as estimated with the <see cref="Model"/>.</summary>
    public double NoisePower { get; internal init; }

    /// <summary>
    /// The noise and the faults of the array that were fitted with the sources; null unless those were refined.
    /// </summary>
    public ArrayModel? Model { get; internal init; }

    /// <summary>The frequencies that were used; null unless the estimate is of waveforms over a band.</summary>
    public FrequencyBand? Band { get; internal init; }

    /// <summary>The regularisation parameter λ.</summary>
    public double Lambda { get; }

    /// <summary>The answer: the sources, strongest first.</summary>
    public IReadOnlyList<Source> Sources { get; }

    /// <summary>The convex program's own solution; null for SPICE, GLS and MUSIC.</summary>
    public Optimum? Optimum { get; }

    /// <summary>What to know before trusting the answer.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The dual polynomial at spatial frequencies: at most 1, and 1 at each atom. Null without an optimum.</summary>
    /// <exception cref="InvalidOperationException">The sensors are not on a line.</exception>
    public double[]? DualPolynomial(IReadOnlyList<double> frequencies) => DualPolynomial(OnLine(frequencies));

    /// <summary>The dual polynomial in directions, in degrees. If the elevation was given, that one is taken.</summary>
    /// <exception cref="InvalidOperationException">No geometry was given.</exception>
    public double[]? DualPolynomialTowards(IReadOnlyList<(double Azimuth, double Elevation)> directions) =>
        DualPolynomial(Towards(directions));

    /// <summary>The conventional beamformer aᴴRa/M² at spatial frequencies. A lone source's peak is its power.</summary>
    /// <exception cref="InvalidOperationException">The sensors are not on a line.</exception>
    public double[] Beamformer(IReadOnlyList<double> frequencies) => Beamformer(OnLine(frequencies));

    /// <summary>The conventional beamformer in directions, in degrees. If the elevation was given, that one is taken.</summary>
    /// <exception cref="InvalidOperationException">No geometry was given.</exception>
    public double[] BeamformerTowards(IReadOnlyList<(double Azimuth, double Elevation)> directions) =>
        Beamformer(Towards(directions));

    private double[]? DualPolynomial(Location[] locations) => duals is null ? null : Response(f => duals[f], locations, 1);

    private double[] Beamformer(Location[] locations) =>
        Response(f => bins[f].Factor, locations, data.Scale * data.Scale / Sensors / Sensors);

    private double[] Response(Func<int, ComplexMatrix> matrixOfBin, Location[] locations, double weight)
    {
        var sums = new double[locations.Length];
        for (int f = 0; f < bins.Length; f++)
        {
            Vectors.Add(sums, 1, bins[f].Manifold.Response(matrixOfBin(f), locations, weight));
        }

        return sums;
    }

    private Location[] OnLine(IReadOnlyList<double> frequencies) => data.Manifold.Compass is Layout { Rank: > 1 }
        ? throw new InvalidOperationException("The sensors are not on a line, so a direction is an azimuth and an elevation.")
        : Location.OnLine(frequencies);

    private Location[] Towards(IReadOnlyList<(double Azimuth, double Elevation)> directions)
    {
        ArgumentNullException.ThrowIfNull(directions);
        return data.Manifold.Compass is { } compass
            ? [.. directions.Select(direction => compass.Locate(direction.Azimuth, direction.Elevation))]
            : throw new InvalidOperationException("No geometry was given, so a direction is a spatial frequency.");
    }
}
