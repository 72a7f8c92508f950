using System.Numerics;

namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// How far coupling between neighbours may have moved each source. Coupling of one strength c all along an array errs mostly at
/// its two ends, and moves a source much further than random errors that leave the same misfit.
/// </summary>
internal static class CouplingBias
{
    /// <summary>On a longer array the ends count for little, and finding all neighbours would take too long.</summary>
    private const int MostSensors = 64;

    /// <summary>With this many more sensors than sources, the coupling of sensors two spacings apart is fitted too.</summary>
    private const int SpareForTwoBands = 4;

    /// <summary>A relative ridge for when the misfit cannot tell coupling from a move at all.</summary>
    private const double Ridge = 1e-3;

    /// <summary>
    /// The moves, axis by axis, for a fit whose noise has unit power. To first order the residual is cΠ⊥TAX less the moves
    /// times their derivatives, where T joins neighbours, so least squares gives c and the moves together. They are shrunk by
    /// the share of their gain that noise would give.
    /// </summary>
    public static double[] Of(Likelihood fit)
    {
        var (manifold, noise, count) = (fit.Model.Manifold, fit.Model.Noise, fit.Count);
        int moves = manifold.Dimension * count;
        if (manifold.Sensors > MostSensors)
        {
            return new double[moves];
        }

        using var temporaries = Temporaries.Begin();
        var places = SensorPlaces.InSpacings(manifold);
        ComplexMatrix steering = manifold.Steering(fit.Locations), basis = fit.Basis(), residual = fit.Residual();
        ComplexMatrix Outside(ComplexMatrix x)
        {
            var white = noise.Whiten(x);
            return white.Copy().AddProduct(-1, basis, basis.AdjointTimes(white));
        }

        ComplexMatrix Leak(int band, Complex c) => Outside(new ComplexMatrix(
            places.Length, places.Length, (i, j) => Math.Round((places[i] - places[j]).Length) == band ? c : 0).Times(steering))
            .TimesAdjoint(fit.Signals);

        int bands = manifold.Sensors - count >= SpareForTwoBands ? 2 : 1;
        var leaks = Enumerable.Range(1, bands).SelectMany(band => new[] { Leak(band, 1), Leak(band, Complex.ImaginaryOne) });
        var slopes = Outside(manifold.Derivatives(fit.Locations, steering, 1, 1));
        ComplexMatrix Move(int p) => slopes.SelectColumns(p, 1).TimesAdjoint(fit.Signals.SelectColumns(p % count, 1));
        ComplexMatrix[] terms = [.. Enumerable.Range(0, slopes.Columns).Select(Move), .. leaks.Where(leak => !leak.IsZero())];
        double[] products = Array.ConvertAll(terms, term => ComplexMatrix.RealDot(term, residual));
        double[]? solution = new SymmetricMatrix(terms.Length, (i, j) => ComplexMatrix.RealDot(terms[i], terms[j]))
            .Solve(products, Ridge);
        double gain = solution is null ? 0 : fit.Model.Weight * Vectors.Dot(solution, products);
        return gain > bands ? Reals.Times(solution.AsSpan(0, moves), (bands / gain) - 1) : new double[moves];
    }
}
