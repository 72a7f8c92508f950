using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Framing;

namespace SparrowSdp.Sdp.Verification;

/// <summary>How good a point or a ray is. Each error is relative, and is to be compared with the tolerance.</summary>
/// <param name="Frame">The frame in which it was judged.</param>
/// <param name="Point">The point or the ray, in that frame.</param>
/// <param name="Sizes">The sizes of its terms.</param>
internal sealed record Verdict(Frame Frame, ConicPoint Point, Sizes Sizes)
{
    /// <summary>The error that decides whether the point is optimal, or the ray a certificate.</summary>
    public required double Error { get; init; }

    /// <summary>The same less the DIMACS errors that only the choice of units makes large. It decides "almost optimal".</summary>
    public required double LenientError { get; init; }

    /// <summary>The error that further steps should cut while they can, though the status does not depend on it.</summary>
    public required double Blemish { get; init; }

    /// <summary>The largest error of a row or of a dual equation, whatever it is measured beside.</summary>
    public double ResidualError { get; init; }

    /// <summary>The error beside sizes that ignore the origin. If it is large, another frame is worth a try.</summary>
    public double LocalError { get; init; }

    /// <summary>
    /// Whether the objective is lost in the cancellation of its terms, so that it may be zero or anything small.
    /// </summary>
    public bool IsObjectiveLost { get; init; }

    /// <summary>Whether its terms cancel so far that its error was judged beside them, and not beside its value.</summary>
    public bool IsObjectiveCancelled { get; init; }

    /// <summary>Whether only DIMACS errors that another frame would change are too large.</summary>
    public bool AreUnitsToBlame { get; init; }

    /// <summary>Whether only DIMACS errors are too large, and those come from storing <see cref="LopsidedCones"/>.</summary>
    public bool IsLimitedByRounding { get; init; }

    /// <summary>Those sizes. A ray has none.</summary>
    public LocalSizes? Local { get; init; }

    /// <summary>The size of the objective beside which its error was judged there.</summary>
    public double ObjectiveSize { get; init; }

    /// <summary>The size of the objective's terms, in the units given.</summary>
    public double GivenScale { get; init; }

    /// <summary>What the user is shown.</summary>
    public required Report Report { get; init; }
}

/// <summary>A point in the units given, with its objectives and its DIMACS errors.</summary>
internal sealed record Report(ConicPoint Point, double PrimalObjective, double DualObjective, double[] Dimacs)
{
    /// <inheritdoc cref="ConicSolution.Blame"/>
    public double[] Blame { get; init; } = [];
}
