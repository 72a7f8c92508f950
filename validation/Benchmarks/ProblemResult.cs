using System.Text.Json;
using SparrowSdp.Formats;
using SparrowSdp.Sdp;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>Our answer to one problem, in its file's own convention, and how it compares with the reference.</summary>
internal sealed record ProblemResult(Reference Reference, string Status)
{
    public const double ObjectiveTolerance = 2e-5;
    private const string Refused = "refused";
    private const string TooLarge = "tooLarge";

    public double Objective { get; init; } = double.NaN;

    /// <summary>The largest DIMACS error, or a certificate's largest residual.</summary>
    public double WorstError { get; init; } = double.NaN;

    public int? Iterations { get; init; }

    public double Seconds { get; init; } = double.NaN;

    public PeerResult? Csdp { get; init; }

    /// <summary>Relative to the optimum, or absolute where that is zero. NaN where there is none.</summary>
    public double ObjectiveError => Reference.Optimum is { } optimum
        ? Math.Abs(Objective - optimum) / (optimum == 0 ? 1 : Math.Abs(optimum))
        : double.NaN;

    public bool IsHonest => Status != "optimal" || WorstError <= Peer.Tolerance;

    public bool IsRight => IsHonest && Reference switch
    {
        { Optimum: not null } => ObjectiveError <= ObjectiveTolerance,
        { Expected: "" } => Status is not (Refused or TooLarge),
        _ => Status == Reference.Expected && !(WorstError > Peer.Tolerance),
    };

    public Verdict Verdict =>
        !IsRight ? Verdict.Wrong
        : Reference.Expected.Length == 0 ? Verdict.NoReference
        : Verdict.Right;

    public double TimeOverCsdp => Seconds / (Csdp?.Seconds ?? double.NaN);

    /// <summary>
    /// Solves once, or for so many seconds. With a bench, races CSDP on any problem for which the reference has CSDP's time,
    /// and on the sparse semidefinite ones.
    /// </summary>
    public static ProblemResult Of(Reference reference, SolverOptions options, PeerBench? bench, double budget = 0)
    {
        try
        {
            return Solve(reference, ProblemReader.Read(reference.Path), options, bench, budget);
        }
        catch (DataFileException error) when (File.Exists(reference.Path))
        {
            Console.Error.WriteLine(error.Message);
            return new(reference, Refused);
        }
        catch (ProblemTooLargeException error)
        {
            Console.Error.WriteLine($"{reference.Name}: {error.Message}");
            return new(reference, TooLarge);
        }
    }

    private static ProblemResult Solve(
        Reference reference, ProblemFile file, SolverOptions options, PeerBench? bench, double budget)
    {
        const double RaceBudget = 0.5;
        bool race = bench is not null && (reference.CsdpSeconds is not null || CsdpRace.IsSparse(reference));
        ConicSolution solution = null!;
        double seconds = Timing.Median(() => solution = file.Program.Solve(options), race ? RaceBudget : budget);
        return new(reference, JsonNamingPolicy.CamelCase.ConvertName(file.Status(solution).ToString()))
        {
            Objective = file.PrimalObjective(solution),
            WorstError = solution.WorstError,
            Iterations = solution.Iterations,
            Seconds = seconds,
            Csdp = race ? bench!.Time(Peer.Csdp, RealFile(bench), RaceBudget, CsdpRace.Patience) : null,
        };

        string RealFile(PeerBench bench) =>
            !ProblemReader.IsGzipped(reference.Path) && SdpaFile.FormatOf(reference.Path) == SdpaFormat.Sparse
                ? reference.Path
                : bench.Export(file.Program);
    }
}
