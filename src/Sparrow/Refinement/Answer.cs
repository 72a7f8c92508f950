using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow.Refinement;

/// <summary>
/// A maximum-likelihood fit made ready to report: refined to the end, split sources joined, with standard errors.
/// </summary>
internal sealed class Answer
{
    private readonly SymmetricMatrix? covariance;
    private readonly ComplexMatrix factor;

    private Answer(Likelihood fit)
    {
        (Fit, factor) = (fit, fit.CovarianceFactor());
        Powers = factor.RowPowers();
        var (information, array) = (fit.Derivatives().Information, fit.Model.Array);
        for (int k = 0; k < fit.Count; k++)
        {
            // A source that the data say nothing about gets an error as wide as the range.
            information[k, k] = (information[k, k] * (1 + 1e-12)) + (1 / array.Limit / array.Limit);
        }

        covariance = information.Inverse(Reals.Range(fit.Count));
    }

    public Likelihood Fit { get; }

    public double[] Powers { get; }

    /// <summary>
    /// Whether two sources are closer than the standard error of their distance. Their powers then mean nothing.
    /// </summary>
    public bool HasCollapsed => FindSplit(strictly: true).First >= 0;

    public static Answer Of(Likelihood fit) => new(Scoring.Maximise(fit, Scoring.Fine));

    public double StandardError(int k) => Math.Sqrt(Variance(k, k));

    /// <summary>
    /// Joins the sources that the data cannot tell apart. A source that is a little wide, near or unsteady is fitted best by two
    /// with huge signals that cancel, and is one to the user.
    /// </summary>
    public Answer JoinSplits()
    {
        var answer = this;
        while (answer.FindSplit(strictly: false) is ( >= 0, _) split)
        {
            double[] frequencies = [.. answer.Fit.Frequencies];
            frequencies[split.First] = answer.Centre(split.First, split.Second);
            frequencies = [.. frequencies[..split.Second], .. frequencies[(split.Second + 1)..]];
            if (Likelihood.At(Fit.Model, frequencies) is not { } joined)
            {
                break;
            }

            answer = new Answer(joined);
        }

        return answer;
    }

    private double Variance(int i, int j) =>
        covariance is null ? (i == j ? 1 : 0) : covariance[i, j] * Fit.UnbiasedNoisePower / Fit.NoisePower;

    /// <summary>The closest pair that is really one source, or −1.</summary>
    private (int First, int Second) FindSplit(bool strictly)
    {
        var (array, closest, pair) = (Fit.Model.Array, Fit.Model.Array.Beamwidth, (-1, -1));
        var correlation = factor.OuterGram();
        for (int j = 1; j < Fit.Count; j++)
        {
            for (int i = 0; i < j; i++)
            {
                double apart = Math.Abs(array.Difference(Fit.Frequencies[j], Fit.Frequencies[i]));
                double error = Math.Sqrt(Math.Max(Variance(i, i) + Variance(j, j) - (2 * Variance(i, j)), 0));
                bool alike = !strictly && apart < array.Beamwidth / 4
                    && correlation[i, j].SquaredMagnitude() > 0.9 * Powers[i] * Powers[j];
                if (apart < closest && apart < (alike ? 4 : 1) * error)
                {
                    (closest, pair) = (apart, (i, j));
                }
            }
        }

        return pair;
    }

    /// <summary>The mean frequency of the two sources' sum over the array, which stays put however much they cancel.</summary>
    private double Centre(int i, int j)
    {
        var (model, signals) = (Fit.Model, Fit.Signals);
        var overlap = ComplexMatrix.Dot(Fit.Steering, i, Fit.Steering, j) / model.Array.Count;
        double cross = Simd.RealDot(overlap, ComplexMatrix.Dot(signals, i, signals, j));
        double share = (signals.SquaredNorm(j) + cross) / (signals.SquaredNorm(i) + signals.SquaredNorm(j) + (2 * cross));
        double apart = model.Array.Difference(Fit.Frequencies[j], Fit.Frequencies[i]), reach = model.Array.Beamwidth / 2;
        return model.Confine(Fit.Frequencies[i] + (double.IsFinite(share) ? Math.Clamp(share * apart, -reach, reach) : 0));
    }
}
