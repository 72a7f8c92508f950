namespace SparrowSdp.Sparrow;

/// <summary>
/// One method at one point of a study. Errors are in spatial frequency, with the sources averaged in the square, so that
/// RMSE² = bias² + deviation². Off a line an error is the length of a vector: see <see cref="CramerRaoBound.Of"/>. What does
/// not exist is NaN.
/// </summary>
public sealed record StudyRow
{
    internal StudyRow()
    {
    }

    /// <summary>The method.</summary>
    public Method Method { get; internal init; }

    /// <summary>The value of the swept quantity.</summary>
    public double Value { get; internal init; }

    /// <summary>The number of trials that the method answered; the statistics are over these.</summary>
    public int Trials { get; internal init; }

    /// <summary>The size of the mean error.</summary>
    public double Bias { get; internal init; }

    /// <summary>The standard deviation of the estimates.</summary>
    public double Deviation { get; internal init; }

    /// <summary>The root-mean-square error.</summary>
    public double Rmse { get; internal init; }

    /// <summary>
    /// The share of trials with a mean absolute error of at most half the distance between the closest sources.
    /// </summary>
    public double Resolved { get; internal init; }

    /// <summary>The stochastic Cramér-Rao bound, on the scale of <see cref="Rmse"/>.</summary>
    public double Bound { get; internal init; }

    /// <summary>The median time of a trial. It is the only figure that differs from run to run.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The number of trials that were refused, or whose answer is in doubt.</summary>
    public int Problems { get; internal init; }

    /// <summary>What was wrong in the first of those trials; null if there is none.</summary>
    public string? FirstProblem { get; internal init; }
}
