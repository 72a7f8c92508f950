using System.Numerics;
using System.Runtime.CompilerServices;
using static SparrowSdp.Numerics.VectorLoops;

namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>A function of space near a point: its value, its gradient, and the three rows of its Hessian.</summary>
internal readonly record struct Expansion(double Value, SpaceVector Gradient, SpaceVector X, SpaceVector Y, SpaceVector Z)
{
    /// <summary>aᵀHb.</summary>
    public double Bend(SpaceVector a, SpaceVector b) => (a.X * X.Dot(b)) + (a.Y * Y.Dot(b)) + (a.Z * Z.Dot(b));
}

/// <summary>
/// Σ‖Wᴴa(u)‖² over one or more frequencies, written as c₀ + Re Σ c exp(jk·u). There is a plane wave for each baseline at each
/// frequency, and its coefficient sums the entries of WWᴴ on that baseline.
/// </summary>
internal sealed class WaveSum
{
    /// <summary>The components of each k, and the parts of each c. They are padded like a column.</summary>
    private readonly double[] kx, ky, kz, real, imaginary;
    private readonly double constant;

    /// <param name="baselines">In half wavelengths at the scale 1.</param>
    /// <param name="scales">Each frequency, as a multiple of that one.</param>
    /// <param name="matrices">W at each frequency.</param>
    public WaveSum(Baselines baselines, double[] scales, ComplexMatrix[] matrices)
    {
        int count = baselines.Vectors.Length, length = ComplexMatrix.Padded(count * scales.Length);
        (kx, ky, kz) = (new double[length], new double[length], new double[length]);
        (real, imaginary) = (new double[length], new double[length]);
        for (int f = 0, i = 0; f < scales.Length; f++)
        {
            using var temporaries = Temporaries.Begin();
            var outer = matrices[f].OuterGram();
            constant += outer.Trace();
            baselines.Collect(outer, real.AsSpan(i), imaginary.AsSpan(i));
            for (int d = 0; d < count; d++, i++)
            {
                var k = Math.PI * scales[f] * baselines.Vectors[d];
                (kx[i], ky[i], kz[i]) = k;
                double rate = k.Length, slope = rate * Math.Sqrt((real[i] * real[i]) + (imaginary[i] * imaginary[i]));
                Steepness = (Steepness.First + slope, Steepness.Second + (slope * rate), Steepness.Third + (slope * rate * rate));
            }
        }

        IsFlat = Vectors.MaxAbs(kz) == 0;
    }

    /// <summary>Σ|c||k|ⁿ, which no derivative of order n exceeds anywhere, along any unit vectors.</summary>
    public (double First, double Second, double Third) Steepness { get; }

    /// <summary>Whether the sum does not depend on z.</summary>
    public bool IsFlat { get; }

    public int Waves => real.Length;

    [MethodImpl(Kernel)]
    public double ValueAt(SpaceVector u)
    {
        var turns = 1 / Math.Tau * u;
        Vector<double> sum = default;
        for (int i = 0; i < real.Length; i += Width)
        {
            var (sin, cos) = SinCosOfTurns((Load(kx, i) * turns.X) + (Load(ky, i) * turns.Y) + (Load(kz, i) * turns.Z));
            sum += (Load(real, i) * cos) - (Load(imaginary, i) * sin);
        }

        return Math.Max(constant + Vector.Sum(sum), 0);
    }

    [MethodImpl(Kernel)]
    public Expansion Near(SpaceVector u)
    {
        var turns = 1 / Math.Tau * u;
        Vector<double> sum = default, gx = default, gy = default, gz = default;
        Vector<double> xx = default, xy = default, xz = default, yy = default, yz = default, zz = default;
        for (int i = 0; i < real.Length; i += Width)
        {
            Vector<double> x = Load(kx, i), y = Load(ky, i), z = Load(kz, i), re = Load(real, i), im = Load(imaginary, i);
            var (sin, cos) = SinCosOfTurns((x * turns.X) + (y * turns.Y) + (z * turns.Z));
            Vector<double> even = (re * cos) - (im * sin), odd = Fma(re, sin, im * cos), ex = even * x, ey = even * y;
            sum += even;
            (gx, gy, gz) = (Fma(odd, x, gx), Fma(odd, y, gy), Fma(odd, z, gz));
            (xx, xy, xz) = (Fma(ex, x, xx), Fma(ex, y, xy), Fma(ex, z, xz));
            (yy, yz, zz) = (Fma(ey, y, yy), Fma(ey, z, yz), Fma(even * z, z, zz));
        }

        return new(constant + Vector.Sum(sum), Minus(gx, gy, gz), Minus(xx, xy, xz), Minus(xy, yy, yz), Minus(xz, yz, zz));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SpaceVector Minus(Vector<double> x, Vector<double> y, Vector<double> z) =>
        new(-Vector.Sum(x), -Vector.Sum(y), -Vector.Sum(z));
}
