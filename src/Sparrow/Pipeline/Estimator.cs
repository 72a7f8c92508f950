using SparrowSdp.Sparrow.Statistics;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>The way from measurements to sources: the noise power, the method's result, the refinement.</summary>
internal static class Estimator
{
    /// <summary>The longest aperture, in lattice points, for which the default is the semidefinite program.</summary>
    private const int LongestByDefault = 64;

    /// <summary>In grid steps. A source between two grid points takes both, so atoms this close are one.</summary>
    private const double NeighbouringPoints = 1.5;

    /// <summary>More than any machine has, and few enough to start.</summary>
    private const int MostThreads = 4096;

    public static DirectionEstimate Run(
        Func<List<Warning>, Measurements> intake, DirectionOptions options, CancellationToken cancellation,
        FrequencyBand? band = null)
    {
        using var temporaries = Temporaries.Begin();
        var warnings = new List<Warning>();
        var data = intake(warnings);
        Check(options);
        bool suitsProgram = data.Manifold is { Wraps: true, Lattice.Length: <= LongestByDefault } && options.Sector is null;
        var method = options.Method ?? (suitsProgram ? Method.Gridless : Method.Atoms);
        var family = MethodTable.FamilyOf(method);
        MethodTable.Check(method, data, options.GridSize);
        bool isRival = family == Family.Rival;
        double? given = GivenNoise(data.Sensors, data.Scale, options);
        double leastNoise = Math.Max(given ?? 0, SourceModel.RoundingNoise);
        var told = options;
        if (options.Sector is not null)
        {
            // The count that was given is of the sources in the sector, and says nothing of any beyond it.
            var narrow = SectorSearch.Narrow(data, method, options, leastNoise, cancellation);
            options = narrow is null && !isRival ? options with { SourceCount = null } : options;
            data = narrow ?? data;
        }

        var finder = given is null || (isRival ? options.SourceCount is null : options.Refine)
            ? new SourceFinder(new(data, NoiseModel.White, leastNoise, cancellation), options.SourceCount)
            : null;
        var problem = Problem.For(data, given ?? Math.Max(finder!.NoisePower, Problem.QuietestNoise), options, cancellation);

        Source[] sources;
        Optimum? optimum = null;
        Refinement? refined = null;
        MethodResult result;
        if (isRival)
        {
            int count = options.SourceCount ?? finder!.Count;
            var asked = problem with { Options = options with { SourceCount = Math.Max(count, 1) } };
            result = data.Factor.IsZero() ? new(AtomSet.Empty) : MethodTable.Solve(method, asked);
            Warnings.OfRival(result, warnings);
            sources = result.Atoms.Largest(count).ToSources(data);
        }
        else
        {
            result = MethodTable.Solve(method, problem);
            optimum = result.ToOptimum(data.Scale, compass: data.Manifold.Compass);
            var atoms = family == Family.Grid
                ? result.Atoms.Clustered(data.Manifold, NeighbouringPoints * data.Manifold.GridStep(options.GridSize))
                : result.Atoms;
            refined = options.Refine ? Refinement.Of(finder!, atoms, options.SourceCount, warnings) : null;
            sources = refined?.Sources ?? atoms.ToUnrefinedSources(data, options.SourceCount);
            Warnings.OfOptimum(optimum, refined: sources is [{ StandardError: not null }, ..], warnings);
        }

        sources = SectorSearch.Report(data.Manifold, sources, told, source => data.Manifold.Aliases(source.Location), warnings);
        temporaries.Keep(data.Factor);
        temporaries.Keep(result.Certificate?.Dual);
        return new DirectionEstimate(method, problem, sources, optimum, result.Certificate?.Duals, warnings)
        {
            Band = band,
            Model = refined?.Model,
            NoisePower = (given is null ? refined?.NoisePower : null) ?? problem.InCallersUnit.NoisePower,
        };
    }

    public static void Check(DirectionOptions options)
    {
        if (options is { NoisePower: not null, Lambda: not null })
        {
            throw Require.Refusal($"Give the noise power or λ, not both: each sets the other.");
        }

        Require.InRange(options.SourceCount ?? 1, 1, Limits.Atoms, "The number of sources");
        Require.InRange(options.GridSize, 2, Limits.GridSize, "The number of grid points");
        Require.InRange(options.Threads ?? 1, 1, MostThreads, "The number of threads");
    }

    /// <summary>The noise power that the caller gave or that the caller's λ implies, on the normalised scale.</summary>
    public static double? GivenNoise(int sensors, double scale, DirectionOptions options)
    {
        if (options.Lambda is { } lambda)
        {
            double relative = Require.Positive(lambda, "λ") / scale;
            return Problem.CheckNoise(relative * relative / (sensors * Math.Log(sensors)));
        }

        return options.NoisePower is { } noise
            ? Problem.CheckNoise(Require.Positive(noise, "The noise power") / scale / scale)
            : null;
    }
}
