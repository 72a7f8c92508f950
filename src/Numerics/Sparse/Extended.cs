using System.Runtime.CompilerServices;

namespace SparrowSdp.Numerics.Sparse;

/// <summary>
/// A number of about 32 digits, as a double and what rounding to that leaves over (T. Dekker, 1971). The error of a sum is small
/// beside its terms, as in ordinary arithmetic.
/// </summary>
internal readonly record struct Extended(double High, double Low = 0)
{
    public static Extended operator -(Extended a) => new(-a.High, -a.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended operator +(Extended a, Extended b)
    {
        double sum = a.High + b.High, ofB = sum - a.High;
        double rest = a.High - (sum - ofB) + (b.High - ofB) + (a.Low + b.Low), high = sum + rest;
        return new(high, rest - (high - sum));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended operator *(Extended a, Extended b)
    {
        double high = a.High * b.High;
        return new(high, Math.FusedMultiplyAdd(a.High, b.High, -high) + (a.High * b.Low + a.Low * b.High));
    }

    /// <summary>One step of Newton's iteration doubles the digits of the plain quotient.</summary>
    public Extended Inverse()
    {
        var guess = new Extended(1 / High);
        return guess + guess * (new Extended(1) + -this * guess);
    }
}
