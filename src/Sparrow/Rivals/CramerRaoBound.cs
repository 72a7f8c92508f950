using System.Numerics;
using SparrowSdp.Sparrow.Arrays;
using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow;

/// <summary>The stochastic Cramér-Rao bound, for Gaussian sources whose covariance is unknown, as is the noise power.</summary>
public static class CramerRaoBound
{
    /// <summary>
    /// The least standard deviation that an unbiased estimate of each source's spatial frequency can have. It is infinite where
    /// sources coincide or are no fewer than the sensors.
    /// </summary>
    /// <exception cref="ArgumentException">The scene is impossible or past a size limit; the message says why.</exception>
    public static double[] Of(Scene scene)
    {
        ArgumentNullException.ThrowIfNull(scene);
        scene.Check();
        int count = scene.Frequencies.Count;
        var covariance = count < scene.Positions.Count ? Information(scene)?.Divide(ComplexMatrix.Identity(count)) : null;
        double weight = scene.NoisePower / (2.0 * scene.Snapshots);
        return [.. Enumerable.Range(0, count).Select(l => covariance is null ? double.PositiveInfinity
            : Math.Sqrt(weight * covariance[l, l].Real))];
    }

    /// <summary>Re((DᴴΠ⊥D) ∘ (PAᴴR⁻¹AP)ᵀ) in factored form, or null if it is singular.</summary>
    private static Cholesky? Information(Scene scene)
    {
        var array = new SensorArray([.. scene.Positions]);
        var a = array.Steering([.. scene.Frequencies]);
        if (Cholesky.InPlace(a.Gram(), smallestPivot: 1e-13 * array.Count) is not { } gram)
        {
            return null;
        }

        var d = array.Derivative(a);
        d.AddProduct(-1, gram.Divide(a.Copy()), a.AdjointTimes(d));

        // With P = CCᴴ and G = CᴴAᴴAC, PAᴴR⁻¹AP = C G (G + σ²I)⁻¹ Cᴴ: nothing is M×M, and P may be singular.
        var c = Cholesky.Semidefinite(SourceCovariance(scene, array));
        var g = a.Times(c).Gram();
        var cg = c.Times(g);
        g.AddToDiagonal(scene.NoisePower);
        if (Cholesky.InPlace(g)?.Divide(cg).TimesAdjoint(c) is not { } signal)
        {
            return null;
        }

        var information = d.Gram();
        for (int j = 0; j < a.Columns; j++)
        {
            for (int i = 0; i < a.Columns; i++)
            {
                information[i, j] = (information[i, j] * signal[j, i]).Real;
            }
        }

        return Cholesky.InPlace(information);
    }

    // A scene's sources are in phase at the first sensor, but steering vectors have their phase centre mid-array.
    private static ComplexMatrix SourceCovariance(Scene scene, SensorArray array)
    {
        var p = new ComplexMatrix(scene.Frequencies.Count, scene.Frequencies.Count);
        for (int j = 0; j < p.Columns; j++)
        {
            for (int i = 0; i < p.Rows; i++)
            {
                double size = Math.Sqrt((scene.Powers?[i] ?? 1) * (scene.Powers?[j] ?? 1)) * (i == j ? 1 : scene.Correlation);
                p[i, j] = Complex.FromPolarCoordinates(size, array.Rates[0] * (scene.Frequencies[j] - scene.Frequencies[i]));
            }
        }

        return p;
    }
}
