using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SparrowSdp.Numerics.Dense.Simd;

/// <summary>
/// The inner loops at one vector width. They are compiled fully optimised on first use, because a single large solve would
/// otherwise run them unoptimised. Everything above them is ordinary code that does not depend on the width.
/// </summary>
internal abstract unsafe class KernelSet(int lanes, int tileHeight)
{
    /// <summary>The widest set that the processor runs at full speed.</summary>
    public static readonly KernelSet Widest =
        OfWidth(Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128);

    /// <summary>The doubles in a vector.</summary>
    public int Lanes { get; } = lanes;

    /// <summary>The doubles in one column of a product's register tile, both planes counted.</summary>
    public int TileHeight { get; } = tileHeight;

    /// <summary>Likewise of the rows that a product packs at once. Processors with AVX-512 have the larger caches.</summary>
    public int BlockHeight => Lanes == 8 ? 192 : 96;

    /// <summary>The set of 512, 256 or 128 bits; one that the processor lacks is emulated.</summary>
    public static KernelSet OfWidth(int bits) => bits switch
    {
        512 => new KernelSet<Vector512<double>, Simd512>(),
        256 => new KernelSet<Vector256<double>, Simd256>(),
        128 => new KernelSet<Vector128<double>, Simd128>(),
        _ => throw new ArgumentOutOfRangeException(nameof(bits)),
    };

    /// <summary>y = 0.</summary>
    public abstract void Clear(in MatrixView y);

    /// <summary>y = f a.</summary>
    public abstract void SetScaled(in MatrixView y, double f, in MatrixView a);

    /// <summary>y = a + f b.</summary>
    public abstract void SetSum(in MatrixView y, in MatrixView a, double f, in MatrixView b);

    /// <summary>y = aᴴ.</summary>
    public abstract void SetAdjoint(in MatrixView y, in MatrixView a);

    /// <summary>y = (y + aᴴ) / 2. The two may be the same block, if it has at most <see cref="Lanes"/> rows.</summary>
    public abstract void AverageWithAdjoint(in MatrixView y, in MatrixView a);

    public abstract double Dot(double* a, double* b, int count);

    /// <summary>The largest |a ∘ b|, or the largest |a| if b is null. NaN wins.</summary>
    public abstract double MaxAbs(double* a, double* b, int count);

    /// <summary>Runs a product tile by tile, with no copying or blocking of its own.</summary>
    public abstract void Multiply(in ProductBlock block);

    /// <summary>Cholesky's factor, in place.</summary>
    /// <param name="a">A square of order at most <see cref="Lanes"/>.</param>
    /// <param name="floors">Null to fail on a bad pivot; otherwise the value at or below which each pivot is skipped.</param>
    public abstract bool FactorSquare(in MatrixView a, double* floors);

    /// <summary>b = b op(lower)⁻¹, for one to eight columns.</summary>
    public abstract void SolvePanel(in MatrixView lower, Op op, in MatrixView b);

    /// <summary>y −= a x, for a real matrix.</summary>
    public abstract void SubtractProduct(double* y, in MatrixView a, double* x);

    /// <summary>One pass of the tridiagonal reduction: a −= v wᴴ + w vᴴ, y += a u.</summary>
    /// <param name="a">Padded to whole vectors. Its lower triangle is kept, and each diagonal square of vectors.</param>
    /// <param name="first">The first column.</param>
    /// <param name="vectors">The columns v, w, u and y, padded likewise.</param>
    public abstract void UpdateAndMultiply(in MatrixView a, int first, in MatrixView vectors);

    /// <summary>Applies plane rotations in turn to a contiguous strip whose columns are four vectors tall.</summary>
    public abstract void Rotate(double* strip, Rotation* rotations, int count);

    /// <summary>Takes steps in turn on such a strip. Their terms follow one another, from the first.</summary>
    public abstract void Sweep(double* strip, ReadOnlySpan<SweepStep> steps, int first, int* sources, double* weights);
}

/// <inheritdoc/>
internal sealed unsafe partial class KernelSet<T, TSimd>() : KernelSet(Width, (TSimd.HasManyRegisters ? 4 : 2) * Width)
    where T : unmanaged
    where TSimd : struct, ISimd<T>
{
    // A kernel inlined into its caller would use up the caller's budget for inlining, and its registers would fall into memory.
    private const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    private static int Width => sizeof(T) / sizeof(double);
}
