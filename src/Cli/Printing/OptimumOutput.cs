using System.Text.Json;
using SparrowSdp.Sdp;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Printing;

/// <summary>The convex program's own solution, which directions and spectra report alike.</summary>
internal static class OptimumOutput
{
    public static string Summary(this Optimum optimum) =>
        $"Optimum {Numbers.Significant(optimum.Objective, 8)} with {Numbers.Counted(optimum.Atoms.Count, "atom")}: " +
        $"{(optimum.IsCertified ? "certified" : "NOT certified")}, duality gap {Numbers.Scientific(optimum.Gap)}." +
        SolverRemark(optimum.SolverStatus, optimum.PolishSteps);

    /// <summary>A sentence to append about a solve that fell short, which a certified polish would otherwise hide.</summary>
    public static string SolverRemark(SolveStatus? status, int polishSteps) => status is null or SolveStatus.Optimal
        ? ""
        : $" The solver's status was {status.Value.Name()}, and the polish took {Numbers.Counted(polishSteps, "step")}.";

    public static void WriteOptimum(this Utf8JsonWriter json, Optimum? optimum)
    {
        if (optimum is null)
        {
            json.WriteNull("optimum");
            return;
        }

        json.WriteStartObject("optimum");
        json.WriteFinite("objective", optimum.Objective);
        json.WriteFinite("gap", optimum.Gap);
        json.WriteBoolean("certified", optimum.IsCertified);
        json.WriteNumber("iterations", optimum.Iterations);
        json.WriteString("solverStatus", optimum.SolverStatus?.Name());
        json.WriteNumber("polishSteps", optimum.PolishSteps);
        if (optimum.Relaxation is not null)
        {
            json.WriteFinite("relaxation", optimum.Relaxation);
        }

        json.WriteFinite("floor", optimum.Floor);
        json.WriteObjects("atoms", optimum.Atoms, atom =>
        {
            if (atom.Azimuth is not null)
            {
                json.WriteFinite("azimuth", atom.Azimuth);
                json.WriteFinite("elevation", atom.Elevation);
            }

            json.WriteFinite("frequency", atom.Frequency);
            json.WriteFinite("magnitude", atom.Magnitude);
        });
        json.WriteEndObject();
    }
}
