using SparrowSdp.Sparrow.Arrays;
using SparrowSdp.Sparrow.Refinement;
using SparrowSdp.Sparrow.Solvers;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>The way from measurements to sources: the noise power, the method's fit, its certificate, the refinement.</summary>
internal static class Estimator
{
    /// <summary>The longest aperture, in lattice points, for which the default is the semidefinite program.</summary>
    private const int LongestByDefault = 64;

    public static DirectionEstimate Run(
        Measurements data, DirectionOptions options, List<Warning> warnings, CancellationToken cancellation)
    {
        Check(options);
        var method = options.Method
            ?? (data.Array is { Wraps: true, Length: <= LongestByDefault } ? Method.Gridless : Method.Atoms);
        var entry = MethodTable.Find(method);
        MethodTable.Check(method, data, options.GridSize);
        bool isRival = entry.Family == Family.Rival;
        double? given = GivenNoise(data, options);
        var finder = given is null || (isRival ? options.SourceCount is null : options.Refine)
            ? new SourceFinder(new(data, Math.Max(given ?? 0, SourceModel.RoundingNoise), cancellation), options.SourceCount)
            : null;
        var problem = Problem.For(data, given ?? Math.Max(finder!.NoisePower, Problem.QuietestNoise), options, cancellation);

        Source[] sources;
        Optimum? optimum = null;
        Certificate? certificate = null;
        if (isRival)
        {
            int count = options.SourceCount ?? finder!.Count;
            var asked = problem with { Options = options with { SourceCount = Math.Max(count, 1) } };
            var fit = data.Factor.IsZero() ? Fit.Empty : entry.Solve(asked);
            Warnings.OfRival(fit, warnings);
            sources = fit.Above(0).Largest(count).ToSources(data.Scale);
        }
        else
        {
            var fit = entry.Solve(problem).Largest();
            certificate = entry.Family == Family.Grid ? CertifyOnGrid(problem, fit) : fit.Certificate!;
            optimum = fit.ToOptimum(certificate, data.Scale);

            // A source between two grid points takes both.
            fit = entry.Family == Family.Grid ? fit.Clustered(data.Array, 3.0 / options.GridSize).Largest() : fit;
            sources = options.Refine
                ? finder!.Refine(fit, warnings)
                : fit.Squared().Largest(options.SourceCount ?? int.MaxValue).ToSources(data.Scale);
            Warnings.OfOptimum(optimum, refined: sources is [{ StandardError: not null }, ..], warnings);
        }

        Warnings.OfCount(sources.Length, options.SourceCount, "sources", warnings);
        Warnings.OfAmbiguity(data.Array, sources, warnings);
        return new DirectionEstimate(method, problem, sources, optimum, certificate?.Dual, warnings);
    }

    private static void Check(DirectionOptions options)
    {
        if (options is { NoisePower: not null, Lambda: not null })
        {
            throw Require.Refusal($"Give the noise power or λ, not both: each sets the other.");
        }

        Require.InRange(options.SourceCount ?? 1, 1, Limits.Atoms, "The number of sources");
        Require.InRange(options.GridSize, 2, Limits.GridSize, "The number of grid points");
        Require.InRange(options.Threads ?? 1, 1, 4096, "The number of threads");
    }

    /// <summary>The noise power that the caller gave or that the caller's λ implies, on the normalised scale.</summary>
    private static double? GivenNoise(Measurements data, DirectionOptions options)
    {
        if (options.Lambda is { } lambda)
        {
            double relative = Require.Positive(lambda, "λ") / data.Scale;
            return Problem.CheckNoise(relative * relative / (data.Array.Count * Math.Log(data.Array.Count)));
        }

        return options.NoisePower is { } noise
            ? Problem.CheckNoise(Require.Positive(noise, "The noise power") / data.Scale / data.Scale)
            : null;
    }

    private static Certificate CertifyOnGrid(Problem problem, Fit fit)
    {
        var (grid, array) = (problem.Grid(), problem.Data.Array);
        var point = new DictionaryPoint(array.Steering(fit.Frequencies), fit.Magnitudes, problem.Data.Factor, problem.Lambda);
        return Certificate.Of(point.Objective, problem.Data.Factor, point.Dual, problem.Lambda,
            array.Response(point.Dual, grid, 1).Max());
    }
}
