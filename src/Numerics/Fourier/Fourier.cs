using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SparrowSdp.Numerics;

/// <summary>
/// X[k] = Σ x[i] exp(2πj·ik/n) for n a power of two, in place on split real and imaginary parts. MathNet's transform allocates,
/// starts threads and looks for native providers, each of which costs more than a small solve.
/// </summary>
internal sealed class Fourier
{
    /// <summary>A table serves every shorter transform too, so the longest so far is kept, up to this length: 2 MB.</summary>
    private const int LongestShared = 1 << 17;

    /// <summary>A stretch of this length and its twiddles take 64 kB, and stay near the processor.</summary>
    private const int InCache = 2048;

    /// <summary>Threads that race to replace it each keep a table that is long enough for them.</summary>
    private static Fourier _shared = new(4);

    /// <summary>Entry h + i is exp(πj·i/h), for each power of two h below the length and each i below h.</summary>
    private readonly double[] cos, sin;

    private Fourier(int length)
    {
        (cos, sin) = (new double[length], new double[length]);
        for (int i = length - 1, half = length / 2; i > 0; i--)
        {
            (sin[i], cos[i]) = i >= half ? Math.SinCos(Math.PI * (i - half) / half) : (sin[2 * i], cos[2 * i]);
        }
    }

    /// <summary>A transform for any length up to this one.</summary>
    public static Fourier UpTo(int length) => _shared is var kept && length <= kept.cos.Length ? kept
        : length <= LongestShared ? _shared = new(length)
        : new(length);

    /// <summary>The least length that holds this many points.</summary>
    public static int LengthFor(double points) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(4, Math.Ceiling(points)));

    /// <summary>The imaginary parts set the length; the array of real parts may be longer.</summary>
    public void Transform(double[] re, double[] im)
    {
        // Decimation in frequency (Gentleman and Sande): radix-2 stages, the last two as one of radix 4, then bit reversal.
        int n = im.Length;
        Stages(re, im, 0, n);
        for (int i = 0; i < n; i += 4)
        {
            double sr = re[i] + re[i + 2], si = im[i] + im[i + 2], dr = re[i] - re[i + 2], di = im[i] - im[i + 2];
            double tr = re[i + 1] + re[i + 3], ti = im[i + 1] + im[i + 3], er = im[i + 3] - im[i + 1], ei = re[i + 1] - re[i + 3];
            (re[i], im[i], re[i + 1], im[i + 1]) = (sr + tr, si + ti, sr - tr, si - ti);
            (re[i + 2], im[i + 2], re[i + 3], im[i + 3]) = (dr + er, di + ei, dr - er, di - ei);
        }

        ReverseBits(re, im, n);
    }

    /// <summary>
    /// Swaps each entry with the one whose index has the same bits in reverse. An index is split into three high bits, a middle
    /// and three low bits. Those with one middle fill eight cache lines, and trade places with eight others.
    /// </summary>
    [MethodImpl(VectorLoops.Kernel)]
    private static void ReverseBits(double[] re, double[] im, int n)
    {
        int edge = n >= 64 ? 8 : 1, middles = n / edge / edge, high = n / edge;
        ReadOnlySpan<int> mirror = [0, 4, 2, 6, 1, 5, 3, 7];
        for (int middle = 0, reversed = 0; middle < middles; middle++)
        {
            reversed ^= middle == 0 ? 0 : middles - (middles >> (BitOperations.TrailingZeroCount(middle) + 1));
            for (int a = 0; a < edge && middle <= reversed; a++)
            {
                // A middle that is its own mirror image trades within itself, and each pair only once.
                for (int b = middle == reversed ? a + 1 : 0; b < edge; b++)
                {
                    int i = (a * high) + (middle * edge) + mirror[b], j = (b * high) + (reversed * edge) + mirror[a];
                    (re[i], re[j]) = (re[j], re[i]);
                    (im[i], im[j]) = (im[j], im[i]);
                }
            }
        }
    }

    private static Vector256<double> Four(double[] array, int index) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(array), (nuint)index);

    /// <summary>The radix-2 stages of a stretch. A long one is finished half by half, mostly in the cache.</summary>
    private void Stages(double[] re, double[] im, int start, int length)
    {
        if (length > InCache)
        {
            Stage(re, im, start, length, length / 2);
            Stages(re, im, start, length / 2);
            Stages(re, im, start + (length / 2), length / 2);
            return;
        }

        for (int half = length / 2; half >= 4; half /= 2)
        {
            Stage(re, im, start, length, half);
        }
    }

    /// <summary>(a, b) becomes (a + b, (a − b)·twiddle) for entries half a block apart. A half is at least four long.</summary>
    [MethodImpl(VectorLoops.Kernel)]
    private void Stage(double[] re, double[] im, int start, int length, int half)
    {
        for (int block = start; block < start + length; block += 2 * half)
        {
            for (int i = block, w = half; w < 2 * half; i += 4, w += 4)
            {
                Vector256<double> ar = Four(re, i), ai = Four(im, i), br = Four(re, i + half), bi = Four(im, i + half);
                (ar + br).StoreUnsafe(ref re[i]);
                (ai + bi).StoreUnsafe(ref im[i]);
                Vector256.MultiplyAddEstimate(ar - br, Four(cos, w), (bi - ai) * Four(sin, w)).StoreUnsafe(ref re[i + half]);
                Vector256.MultiplyAddEstimate(ar - br, Four(sin, w), (ai - bi) * Four(cos, w)).StoreUnsafe(ref im[i + half]);
            }
        }
    }
}
