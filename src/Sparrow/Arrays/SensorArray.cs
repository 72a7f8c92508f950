using System.Numerics;
using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;

namespace SparrowSdp.Sparrow.Arrays;

/// <summary>Sensors on a line, and their steering vectors a(ν)ₘ = exp(−jπνρₘ).</summary>
internal sealed class SensorArray
{
    /// <summary>Positions this close to a lattice, in steps, are on it: they come from decimal metres and a division.</summary>
    private const double LatticeTolerance = 1e-9;

    /// <summary>A lattice finer than half a wavelength is of use only if a fair share of its points has a sensor.</summary>
    private const int SparsestFineLattice = 4;

    /// <summary>Takes distinct positions in half wavelengths, in any order.</summary>
    public SensorArray(double[] positions)
    {
        var (least, most, sum) = (positions[0], positions[0], 0.0);
        foreach (double position in positions)
        {
            (least, most, sum) = (Math.Min(least, position), Math.Max(most, position), sum + position);
        }

        Count = positions.Length;
        Aperture = most - least;
        Positions = new double[Count];
        Rates = new double[ComplexMatrix.Padded(Count)];
        for (int m = 0; m < Count; m++)
        {
            Positions[m] = positions[m] - least;
            Rates[m] = -Math.PI * (positions[m] - (sum / Count));
        }

        (Step, Indices) = FindLattice(Positions, Aperture);
        Length = Step > 0 ? (int)Math.Round(Aperture / Step) + 1 : 0;
    }

    /// <summary>M.</summary>
    public int Count { get; }

    /// <summary>The ρₘ, measured from the smallest.</summary>
    public double[] Positions { get; }

    /// <summary>
    /// Each sensor's phase per unit of frequency, −π(ρₘ − mean ρ), padded like a column. The phase centre changes no aaᴴ, and
    /// at the mean it keeps a′ orthogonal to a.
    /// </summary>
    public double[] Rates { get; }

    /// <summary>The root mean square of the rates.</summary>
    public double RateSpread => Math.Sqrt(Reals.Dot(Rates, Rates) / Count);

    public double Aperture { get; }

    /// <summary>The largest spacing of which all positions are multiples, or 0 for an irregular array.</summary>
    public double Step { get; }

    /// <summary>The positions in steps; empty for an irregular array.</summary>
    public int[] Indices { get; }

    /// <summary>
    /// The number of lattice points that the aperture spans, which is the order of T; 0 for an irregular array.
    /// </summary>
    public int Length { get; }

    /// <summary>
    /// Whether a(ν) repeats within [−1, 1], so that frequencies lie on a circle and T is any Toeplitz matrix ⪰ 0.
    /// </summary>
    public bool Wraps => Step >= 1;

    /// <summary>Frequencies are sought from −Limit to Limit: half a period if they wrap, else up to endfire.</summary>
    public double Limit => Wraps ? 1 / Step : 1;

    /// <summary>The distance in frequency from the beam's peak to its first null, about.</summary>
    public double Beamwidth => 2 / (Aperture * Count / (Count - 1));

    /// <summary>The caller's positions once checked, or 0, 1, 2, ... when there are none.</summary>
    public static double[] Check(IReadOnlyList<double>? positions, int count)
    {
        if (positions is not null && positions.Count != count)
        {
            throw Require.Refusal($"There are {positions.Count} positions for {count} sensors (rows). Give one for each.");
        }

        var result = new double[count];
        for (int m = 0; m < count; m++)
        {
            result[m] = positions?[m] ?? m;
        }

        if (positions is not null)
        {
            CheckSpread([.. result]);
        }

        return result;
    }

    /// <summary>The frequency in range with the same steering vector, or else the nearest one in range.</summary>
    public double Confine(double frequency) => !Wraps ? Math.Clamp(frequency, -1, 1)
        : frequency >= -Limit && frequency < Limit ? frequency
        : frequency - (2 * Limit * Math.Floor((frequency + Limit) / (2 * Limit)));

    /// <summary>to − from, the short way round if frequencies wrap.</summary>
    public double Difference(double to, double from) => Wraps ? Confine(to - from) : to - from;

    /// <summary>The steering vectors, with their phase centre at the mean position.</summary>
    public ComplexMatrix Steering(ReadOnlySpan<double> frequencies)
    {
        var a = new ComplexMatrix(Count, frequencies.Length);
        for (int k = 0; k < frequencies.Length; k++)
        {
            a.SetPhasors(k, Rates, frequencies[k]);
        }

        return a;
    }

    /// <summary>The steering vectors' derivatives by frequency.</summary>
    public ComplexMatrix Derivative(ComplexMatrix steering) => steering.DiagonalPowers(Rates, 1, 1);

    /// <summary>[A, A′, A″, ...], up to this order.</summary>
    public ComplexMatrix WithDerivatives(ComplexMatrix steering, int order) => steering.DiagonalPowers(Rates, 0, order);

    /// <summary>weight·‖Wᴴa(ν)‖² at each frequency.</summary>
    public double[] Response(ComplexMatrix w, IReadOnlyList<double> frequencies, double weight)
    {
        ArgumentNullException.ThrowIfNull(frequencies);
        var (result, a) = (new double[frequencies.Count], new ComplexMatrix(Count, 1));
        for (int i = 0; i < result.Length; i++)
        {
            a.SetPhasors(0, Rates, frequencies[i]);
            for (int j = 0; j < w.Columns; j++)
            {
                Complex product = ComplexMatrix.Dot(w, j, a, 0);
                result[i] += weight * product.SquaredMagnitude();
            }
        }

        return result;
    }

    private static void CheckSpread(double[] sorted)
    {
        sorted.AsSpan().Sort();
        double aperture = sorted[^1] - sorted[0];
        if (!double.IsFinite(aperture))
        {
            throw Require.Refusal($"Every position must be a finite number.");
        }

        for (int m = 1; m < sorted.Length; m++)
        {
            if (sorted[m] - sorted[m - 1] <= LatticeTolerance)
            {
                throw Require.Refusal($"The position {sorted[m]} is repeated. Each sensor needs a place of its own.");
            }
        }

        if (aperture > Limits.Aperture)
        {
            throw Require.Refusal(
                $"The array spans {aperture:G6} half wavelengths; the limit is {Limits.Aperture}. Check the positions' unit.");
        }
    }

    private static (double Step, int[] Indices) FindLattice(double[] positions, double aperture)
    {
        // Euclid's algorithm. Each divisor is made an exact fraction of the aperture, so that rounding does not build up.
        double finest = Math.Min(1 - LatticeTolerance, aperture / (SparsestFineLattice * positions.Length));
        double step = aperture;
        foreach (double position in positions)
        {
            double rest = Math.Abs(position - (step * Math.Round(position / step)));
            while (rest > 1e-4 * finest)
            {
                if (rest < finest * (1 - 1e-4))
                {
                    return (0, []);
                }

                (step, rest) = (rest, Math.Abs(step - (rest * Math.Round(step / rest))));
            }

            step = aperture / Math.Round(aperture / step);
        }

        var indices = new int[positions.Length];
        for (int m = 0; m < positions.Length; m++)
        {
            indices[m] = (int)Math.Round(positions[m] / step);
            if (Math.Abs(positions[m] - (indices[m] * step)) > LatticeTolerance * step)
            {
                return (0, []);
            }
        }

        return (Math.Abs(step - Math.Round(step)) * aperture < LatticeTolerance * step ? Math.Round(step) : step, indices);
    }
}
