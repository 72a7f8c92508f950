using MathNet.Numerics.Statistics;
using SparrowSdp.Sparrow.Studies;

namespace SparrowSdp.Validation.Paper;

/// <summary>A figure from Monte Carlo trials, with its standard error.</summary>
internal readonly record struct Measured(double Value, double StandardError);

/// <summary>A statistic of one method's estimates at one point.</summary>
internal delegate Measured Statistic(StudyPoint point, double[][] estimates);

/// <summary>
/// The statistics that <c>sparrow study</c> reports, and the variants that the paper's figures turn out to use.
/// </summary>
internal static class Statistics
{
    public static Measured Rmse(StudyPoint point, double[][] estimates) => RootMeanSquare(point.Errors(estimates).Errors);

    public static Measured Bias(StudyPoint point, double[][] estimates)
    {
        var sample = point.Errors(estimates);
        return new(sample.Bias, sample.Deviation / Math.Sqrt(estimates.Length));
    }

    public static Measured Deviation(StudyPoint point, double[][] estimates) =>
        RootMeanSquare(Centred(point.Errors(estimates).Errors));

    public static Measured Resolved(StudyPoint point, double[][] estimates)
    {
        // Agresti and Coull's two successes and two failures keep the error above zero at a share of 0 or 1.
        double share = point.Errors(estimates).Resolved;
        double count = estimates.Length + 4, centre = ((share * estimates.Length) + 2) / count;
        return new(share, Math.Sqrt(centre * (1 - centre) / count));
    }

    /// <summary>The RMSE with each error cut off at twice the sources' separation.</summary>
    public static Measured CappedRmse(StudyPoint point, double[][] estimates)
    {
        double cap = 2 * Math.Abs(point.Scene.Frequencies[0] - point.Scene.Frequencies[1]);
        return RootMeanSquare(Map(point.Errors(estimates).Errors, e => Math.Clamp(e, -cap, cap)));
    }

    /// <summary>The bias with estimates paired in ascending order, and averaged with no regard to wrapping.</summary>
    public static Measured SortedBias(StudyPoint point, double[][] estimates)
    {
        var errors = SortedErrors(point, estimates);
        return new(RootMeanSquare([Means(errors)]).Value, RootMeanSquare(Centred(errors)).Value / Math.Sqrt(estimates.Length));
    }

    /// <summary>The wrap-around distance from that same average.</summary>
    public static Measured SortedDeviation(StudyPoint point, double[][] estimates) =>
        RootMeanSquare(Map(Centred(SortedErrors(point, estimates)), e => Math.IEEERemainder(e, 2)));

    private static double[][] Map(IEnumerable<double[]> errors, Converter<double, double> change) =>
        [.. errors.Select(trial => Array.ConvertAll(trial, change))];

    private static double[][] SortedErrors(StudyPoint point, double[][] estimates) =>
        Array.ConvertAll(estimates, trial => trial.Order().Zip(point.Scene.Frequencies.Order(), (a, b) => a - b).ToArray());

    private static double[] Means(IReadOnlyList<double[]> errors) =>
        [.. errors[0].Select((_, l) => errors.Average(trial => trial[l]))];

    private static double[][] Centred(IReadOnlyList<double[]> errors)
    {
        var means = Means(errors);
        return [.. errors.Select(trial => trial.Zip(means, (e, mean) => e - mean).ToArray())];
    }

    // The standard error of the mean square, carried through the root to first order.
    private static Measured RootMeanSquare(IReadOnlyList<double[]> errors)
    {
        var (mean, deviation) = errors.Select(trial => trial.Average(e => e * e)).MeanStandardDeviation();
        return new(Math.Sqrt(mean), deviation / Math.Sqrt(errors.Count) / (2 * Math.Sqrt(mean)));
    }
}
