using System.Numerics;

namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// Shapes of noise covariance C = DKD. The diagonal D holds each sensor's level, and K their correlations, which depend only on
/// how far apart they are. The parameters are those of K, then each sensor's ln D² if the noise is unequal; all zero is white.
/// </summary>
/// <param name="IsUnequal">Whether the sensors' levels differ.</param>
/// <param name="CorrelationParameters">How many parameters K has.</param>
/// <param name="Correlation">An entry of K, from the parameters and the move between the two sensors in nearest spacings.</param>
/// <param name="IsCommon">Whether it is one of the plain faults that are tried first.</param>
internal sealed record NoiseFamily(
    bool IsUnequal, int CorrelationParameters, Func<double[], SpaceVector, Complex> Correlation, bool IsCommon)
{
    /// <summary>
    /// Sensors this many spacings apart, give or take a half, have correlations of their own in the last family.
    /// </summary>
    private const int Bands = 2;

    /// <summary>
    /// Unequal noise; a correlation that decays with distance; both; one that also turns, as in a field from one side; and any
    /// correlation between near sensors alone, as coupled receivers have.
    /// </summary>
    public static NoiseFamily[] All { get; } =
    [
        new(true, 0, (_, _) => 0, IsCommon: true),
        new(false, 1, (x, apart) => Decaying(x[0], 0, apart), IsCommon: true),
        new(true, 1, (x, apart) => Decaying(x[0], 0, apart), IsCommon: false),
        new(false, 2, (x, apart) => Decaying(x[0], x[1], apart), IsCommon: false),
        new(false, 2 * Bands, Banded, IsCommon: false),
    ];

    public int Parameters(int sensors) => CorrelationParameters + (IsUnequal ? sensors : 0);

    /// <summary>C for sensors at these places, scaled to a mean diagonal of 1.</summary>
    public ComplexMatrix Shape(double[] parameters, SpaceVector[] places)
    {
        int m = places.Length;
        double[] levels = Array.ConvertAll(
            Reals.Range(m), i => IsUnequal ? Math.Exp(parameters[CorrelationParameters + i] / 2) : 1);
        double mean = Vectors.Dot(levels, levels) / m;
        var shape = new ComplexMatrix(m, m);
        for (int j = 0; j < m; j++)
        {
            shape[j, j] = levels[j] * levels[j] / mean;
            for (int i = j + 1; i < m && CorrelationParameters > 0; i++)
            {
                shape[i, j] = Correlation(parameters, places[i] - places[j]) * (levels[i] * levels[j] / mean);
                shape[j, i] = Complex.Conjugate(shape[i, j]);
            }
        }

        return shape;
    }

    /// <summary>ρᵈ exp(jφd). The parameters are atanh(ρ) exp(jφ), so that any values give a correlation below 1.</summary>
    private static Complex Decaying(double real, double imaginary, SpaceVector apart) => Complex.FromPolarCoordinates(
        Math.Pow(Math.Tanh(double.Hypot(real, imaginary)), apart.Length), Math.Atan2(imaginary, real) * apart.X);

    private static Complex Banded(double[] x, SpaceVector apart) =>
        (int)Math.Round(apart.Length) is >= 1 and <= Bands and var band
        ? new Complex(x[(2 * band) - 2], Math.Sign(apart.X) * x[(2 * band) - 1])
        : 0;
}
