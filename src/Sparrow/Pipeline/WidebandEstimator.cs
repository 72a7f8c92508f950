using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Decomposition;
using SparrowSdp.Sparrow.Manifolds;
using SparrowSdp.Sparrow.Rivals;
using SparrowSdp.Sparrow.Wideband;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>
/// The way from waveforms to sources: the bins of a band, their one convex program, and the fit of the sources.
/// </summary>
internal sealed class WidebandEstimator(DirectionOptions options, CancellationToken cancellation)
{
    /// <summary>In beamwidths. Atoms this close are one start for a fit, or one source if no fit follows.</summary>
    private const double SameSource = 0.1;

    private readonly List<Warning> warnings = [];

    public DirectionEstimate Run(IEnumerable<Matrix<Complex>> blocks, Waveforms waveforms)
    {
        Estimator.Check(options);
        var intake = new WaveformIntake(blocks, waveforms, options, warnings, cancellation);
        var used = new FrequencyBand { Low = intake.Plan.Low, High = intake.Plan.High, Window = intake.Plan.Window, Bins = 1 };
        if (intake.Plan.Count <= 1)
        {
            var narrow = intake.OptionsAt(intake.Plan.Frequency(0));
            return Estimator.Run(
                found =>
                {
                    found.AddRange(warnings);
                    return Intake.Snapshots(intake.Snapshots(), narrow, found);
                },
                narrow, cancellation, used);
        }

        var method = options.Method ?? Method.Atoms;
        if (method is not (Method.Atoms or Method.SteeredResponse))
        {
            throw Require.Refusal($"The method {method.Name()} takes one frequency. For a band, use atoms or srp-phat.");
        }

        var band = intake.Band();
        return Estimate(band, method, used with { Bins = band.Bins.Length });
    }

    private DirectionEstimate Estimate(BandData band, Method method, FrequencyBand used)
    {
        double? given = Estimator.GivenNoise(band.Sensors, band.Power > 0 ? Math.Sqrt(band.Power) : 1, options);
        Problem Pose(SpatialArray array) => band.Pose(array, given ?? band.NoiseShare, options, cancellation);
        var limited = options.Sector is { } sector ? Placement.Within(band.Manifold, sector, band.Scales) : null;
        var problem = Pose(limited ?? band.Manifold);
        var result = method == Method.Atoms
            ? GridlessOptimum.Solve(problem)
            : SteeredResponse.OfPhases(problem.Manifold, [.. problem.Bins.Select(bin => bin.Factor)], options.SourceCount ?? 1);
        var atoms = result.Atoms.Clustered(problem.Manifold, SameSource * problem.Manifold.Beamwidth);

        // The fit takes in all directions, so that a source outside a sector leaves no ghost in it.
        var fit = method == Method.Atoms && options.Refine
            ? BandFit.Of(band, atoms.Locations, options.Sector is null ? options.SourceCount : null, warnings, cancellation)
            : null;
        var fitted = Array.ConvertAll(fit?.Sources ?? [], source => source.ToSource(band));
        var sources = fit is not null ? [.. fitted.OrderByDescending(source => source.Power)]
            : method == Method.Atoms ? atoms.ToUnrefinedSources(problem.Data, options.SourceCount)
            : atoms.ToSources(problem.Data);

        // A source is as ambiguous as the bins that it sounds in leave it.
        double[] Weights(Source source) => Array.FindIndex(fitted, each => each.Power == source.Power) is >= 0 and var k
            ? Array.ConvertAll(fit!.Sources[k].Shares, share => share * share)
            : Array.ConvertAll(band.Scales, _ => 1.0);
        IEnumerable<Location> Aliases(Source source) => band.Manifold.Aliases(source.Location, Weights(source));
        sources = SectorSearch.Report(band.Manifold, sources, options, Aliases, warnings);

        var optimum = method == Method.Atoms ? result.ToOptimum(problem.Data.Scale, compass: problem.Manifold.Compass) : null;
        if (optimum is not null)
        {
            Warnings.OfOptimum(optimum, refined: fit is not null, warnings);
        }

        return new(method, problem, sources, optimum, result.Certificate?.Duals, warnings)
        {
            Band = used,
            Model = fit?.Model,
            NoisePower = given is null ? band.NoisePower : problem.InCallersUnit.NoisePower,
        };
    }
}
