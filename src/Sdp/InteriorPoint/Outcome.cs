using SparrowSdp.Sdp.Framing;
using SparrowSdp.Sdp.Presolve;
using SparrowSdp.Sdp.Verification;

namespace SparrowSdp.Sdp.InteriorPoint;

/// <summary>How the solve in one frame ended.</summary>
/// <param name="Status">The status.</param>
/// <param name="Report">The answer, or the best iterate.</param>
/// <param name="Verdict">The verdict on it, unless the solve was stopped.</param>
internal sealed record Outcome(SolveStatus Status, Report Report, Verdict? Verdict)
{
    /// <summary>The steps taken, in this frame and the earlier ones.</summary>
    public int Iterations { get; init; }

    /// <summary>The order of the Newton system.</summary>
    public int Order { get; init; }

    /// <summary>Whether the iteration itself saw an optimum of the presolved program, whatever the verdict.</summary>
    public bool HasConverged { get; init; }

    /// <summary>The shortcuts that presolve took.</summary>
    public Shortcuts Shortcuts { get; init; }

    /// <summary>The certificate that the iterates were heading for, if any.</summary>
    public SolveStatus? Leaning { get; init; }

    /// <summary>The units in which another solve promises to do better, if any.</summary>
    public Units? NextUnits { get; init; }

    public bool IsAnswer => IsCertificate || Status is SolveStatus.Optimal or SolveStatus.AlmostOptimal;

    public bool IsCertificate => Status is SolveStatus.PrimalInfeasible or SolveStatus.DualInfeasible;
}
