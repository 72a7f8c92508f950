using SparrowSdp.Sdp.Framing;

namespace SparrowSdp.Sdp.Verification;

/// <summary>
/// How well the objective is known at one point. Its uncertainty is compared with its value where that is known not to be zero.
/// An objective that may be zero has no relative error, so the size of its terms stands in for the value.
/// </summary>
internal sealed class ObjectiveAccuracy
{
    /// <summary>An objective that may be zero is accepted at the tolerance times this part of its terms.</summary>
    private const double ZeroObjective = 1e-2;

    /// <summary>
    /// No objective is resolved more finely than the tolerance times these parts of its terms, and of the origin's.
    /// </summary>
    private const double Finest = 1e-5, FinestAtOrigin = 1e-6;

    /// <summary>
    /// Where no constant gives the objective a size, its optimum is zero, and it is cut to this part of the guess.
    /// </summary>
    private const double Unanchored = 1e-14;

    /// <summary>An objective is known not to be zero once it is this many times its uncertainty.</summary>
    private const double Resolved = 10;

    /// <summary>The relative error from which an objective says too little to outweigh a sign of infeasibility.</summary>
    private const double Known = 1e-4;

    private readonly Frame frame;
    private readonly SideSizes primal;
    private readonly double value, scale, leastSize;

    /// <param name="frame">The program.</param>
    /// <param name="primal">The sizes of its terms at the point.</param>
    /// <param name="value">The modulus of the objective.</param>
    /// <param name="uncertainty">How far that may be off.</param>
    /// <param name="scale">The size of its terms.</param>
    public ObjectiveAccuracy(Frame frame, SideSizes primal, double value, double uncertainty, double scale)
    {
        this.frame = frame;
        this.primal = primal;
        this.value = value;
        this.scale = scale;
        Uncertainty = uncertainty;
        leastSize = Math.Max(value, Math.Max(Finest * scale, FinestAtOrigin * PricedModuli(frame.Provenance.Origin)));
    }

    public double Uncertainty { get; }

    /// <summary>Whether the objective is known not to be zero.</summary>
    public bool IsResolved => value > Resolved * Uncertainty;

    /// <inheritdoc cref="Verdict.IsObjectiveLost"/>
    public bool IsLost => Uncertainty > Known * value;

    /// <inheritdoc cref="Verdict.IsObjectiveCancelled"/>
    public bool IsCancelled => value < leastSize;

    /// <summary>The objective's size where its terms cancel, which is a sign of a far origin. Otherwise infinity.</summary>
    public double Reach => IsResolved && value < LocalSizes.FarOff * primal.ObjectiveTerms ? leastSize : double.PositiveInfinity;

    /// <summary>The relative error.</summary>
    public double Error => Uncertainty / (HasVanished ? scale : Math.Clamp(value, ZeroObjective * scale, scale));

    /// <summary>
    /// What further steps should cut in an objective that may be zero: its error in the user's unit, or beside a guess.
    /// </summary>
    public double Blemish => Math.Max(
        IsResolved ? 0 : Uncertainty * frame.Units.Objective / Resolved,
        HasVanished && !primal.IsObjectiveAnchored ? Uncertainty / (Unanchored * scale) : 0);

    private bool HasVanished => primal.ObjectiveTerms < ZeroObjective * scale;

    /// <summary>The size of the objective with each variable's reach in place of its value.</summary>
    public double LocalSize(LocalSizes local)
    {
        double share = primal.ObjectiveTerms > 0 ? PricedModuli(local.Reaches) / primal.ObjectiveTerms : 1;
        return Math.Min(Math.Min(scale, share * primal.Objective), leastSize);
    }

    /// <summary>Σ |cⱼ vⱼ|.</summary>
    private double PricedModuli(double[] values)
    {
        double sum = 0;
        for (int j = 0; j < values.Length; j++)
        {
            sum += Math.Abs(frame.Data.Cost[j] * values[j]);
        }

        return sum;
    }
}
