using System.Numerics;
using SparrowSdp.Sparrow.Statistics;

namespace SparrowSdp.Sparrow.Wideband;

/// <summary>
/// The sum of the bins' <see cref="Likelihood"/>. The sources share their locations, and have powers, correlations and a noise of
/// their own in each bin.
/// </summary>
internal sealed class BandLikelihood(Likelihood[] bins) : ISourceFit<BandLikelihood>
{
    /// <summary>
    /// By this factor the cells are worth less than independent ones: 1.94 for the overlap of neighbouring bins under a Hann
    /// window, times 1.06 for that of the windows.
    /// </summary>
    public const double Redundancy = 2.05;

    /// <summary>The scatter among fewer bins than this, for each coordinate, is no measure of an error.</summary>
    private const int FewestForScatter = 4;

    /// <summary>A relative ridge at rounding level, so that the information of coincident sources can be inverted.</summary>
    private const double Ridge = 1e-12;

    /// <summary>
    /// The steps that find a bin's powers, and the least share that they start from. Each step halves an error in dB.
    /// </summary>
    private const double PowerSteps = 10, LeastStart = 1e-3;

    public Likelihood[] Bins => bins;

    public SourceModel Model => bins[^1].Model;

    public Location[] Locations => bins[0].Locations;

    public int Count => Locations.Length;

    public double Cost { get; } = bins.Sum(bin => bin.Cost);

    public double WorkOfStep => bins.Length * bins[0].WorkOfStep;

    /// <summary>Null if the steering vectors are dependent in some bin.</summary>
    public static BandLikelihood? At(SourceModel[] models, Location[] locations)
    {
        var fits = Array.ConvertAll(models, model => Likelihood.At(model, locations)!);
        return Array.Exists(fits, fit => fit is null) ? null : new(fits);
    }

    public BandLikelihood? MovedTo(Location[] locations) => At(Array.ConvertAll(bins, bin => bin.Model), locations);

    public (double[] Gradient, SymmetricMatrix Information) Derivatives() =>
        Sum(Array.ConvertAll(bins, bin => bin.Derivatives()));

    /// <summary>For each source, its share of each bin's power.</summary>
    public double[][] Shares()
    {
        double[][] powers = Array.ConvertAll(bins, bin => bin.CovarianceFactor().RowPowers());
        if (Count > 1)
        {
            double[] usual = Array.ConvertAll(Reals.Range(Count), k =>
                Math.Clamp(powers.Select(bin => bin[k]).Order().ElementAt(bins.Length / 2), LeastStart, 1));
            powers = Array.ConvertAll(bins, bin => UncorrelatedPowers(bin, usual));
        }

        return Array.ConvertAll(Reals.Range(Count), k => Array.ConvertAll(powers, bin => Math.Min(bin[k], 1)));
    }

    /// <summary>
    /// The larger of what the information says and what the bins' disagreement says (H. White, 1980), which takes in echoes. On
    /// an array that is not ideal, at least what its steering errors give.
    /// </summary>
    public Location[] StandardErrors(bool isIdeal)
    {
        var each = Array.ConvertAll(bins, bin => bin.Derivatives());
        var (manifold, information) = (Model.Manifold, Sum(each).Information);
        for (int i = 0; i < information.Order; i++)
        {
            // A source that the data say nothing about gets an error as wide as the range.
            information[i, i] = (information[i, i] * (1 + Ridge)) + (Redundancy / manifold.Limit / manifold.Limit);
        }

        var inverse = information.Inverse();
        double[] shared = isIdeal ? new double[information.Order] : SteeringVariances();
        double Scatter(int i) => bins.Length < FewestForScatter * manifold.Dimension ? 0
            : each.Sum(bin => Math.Pow(Vectors.Dot(inverse.Row(i), bin.Gradient), 2));
        double Variance(int i) => inverse is null ? 1 : Math.Max(Redundancy * Math.Max(inverse[i, i], Scatter(i)), shared[i]);
        return Array.ConvertAll(
            Reals.Range(Count), k => Location.Of(manifold.Dimension, axis => Math.Sqrt(Variance((axis * Count) + k))));
    }

    /// <summary>
    /// At a low frequency all steering vectors are nearly alike, and sources with free correlations get huge powers that cancel.
    /// Uncorrelated ones cannot. Their likelihood rises with each step p ← p√(aᴴQ⁻¹RQ⁻¹a / aᴴQ⁻¹a), which leaves their ratios as
    /// they start where the bin cannot tell them.
    /// </summary>
    private static double[] UncorrelatedPowers(Likelihood bin, double[] start)
    {
        double[] powers = [.. start];
        for (int step = 0; step < PowerSteps; step++)
        {
            using var temporaries = Temporaries.Begin();
            var q = bin.Steering.Copy().ScaleColumns(k => Math.Sqrt(powers[k])).OuterGram().AddToDiagonal(bin.NoisePower);
            var solved = CholeskyFactor.InPlace(q)!.Divide(bin.Steering.Adjoint()).Adjoint();
            var heard = bin.Model.Factor.AdjointTimes(solved);
            for (int k = 0; k < powers.Length; k++)
            {
                powers[k] *= Math.Sqrt(heard.SquaredNorm(k) / ComplexMatrix.Dot(bin.Steering, k, solved, k).Real);
            }
        }

        return powers;
    }

    private static (double[] Gradient, SymmetricMatrix Information) Sum((double[] Gradient, SymmetricMatrix Information)[] terms)
    {
        var (gradient, information) = (new double[terms[0].Gradient.Length], new SymmetricMatrix(terms[0].Gradient.Length));
        foreach (var term in terms)
        {
            Vectors.Add(gradient, 1, term.Gradient);
            for (int i = 0; i < gradient.Length; i++)
            {
                Vectors.Add(information.Row(i), 1, term.Information.Row(i));
            }
        }

        return (gradient, information);
    }

    /// <summary>
    /// The variance of each coordinate from errors of the sensors' gains. Those are alike in all bins, so no number of bins
    /// averages them out. A gain 1 + eₘ leaves eₘaₘx in the residual, which least squares over the bins reads back; and errors of
    /// the variance ε² move a source by the variance ε²/(2‖a′‖²).
    /// </summary>
    private double[] SteeringVariances()
    {
        var manifold = Model.Manifold;
        var (errors, slopes) = (new ComplexMatrix(manifold.Sensors, Count), new double[manifold.Dimension * Count]);
        foreach (var bin in bins)
        {
            using var temporaries = Temporaries.Begin();
            var data = bin.Model.Data;
            var steering = data.Manifold.Steering(Locations);
            var products = data.Factor.Copy().AddProductWithAdjoint(-1, steering, bin.Signals).Times(bin.Signals);
            double[] lengths = data.Manifold.Derivatives(Locations, steering, 1, 1).ColumnNorms();
            for (int k = 0; k < Count; k++)
            {
                // Sources that cancel each other have far more power than they bring.
                double power = bin.Signals.SquaredNorm(k), weight = data.SnapshotCount / Math.Max(power * power, 1);
                for (int i = k; i < slopes.Length; i += Count)
                {
                    slopes[i] += weight * power * lengths[i];
                }

                for (int m = 0; m < manifold.Sensors; m++)
                {
                    errors[m, k] += weight * Complex.Conjugate(steering[m, k]) * products[m, k];
                }
            }
        }

        double freedom = Math.Max(manifold.Sensors - Count - (manifold.Dimension / 2.0), 1);
        return Array.ConvertAll(Reals.Range(slopes.Length), i =>
            slopes[i] > 0 ? errors.SquaredNorm(i % Count) / freedom / (2 * slopes[i] * slopes[i]) : 0);
    }
}
