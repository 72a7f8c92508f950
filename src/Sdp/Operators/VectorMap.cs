using System.Runtime.InteropServices;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Operators;

/// <summary>
/// The affine map g + G(w) of all cones of vectors together, and its adjoint. A program may have a million such cones, so their
/// entries are kept in one matrix, whose rows are the places in the flat vector.
/// </summary>
internal sealed class VectorMap
{
    private readonly SparseMap terms = new();
    private readonly List<(int Place, double Value)> leadingConstants = [], remainingConstants = [];

    /// <param name="block">A cone of vectors.</param>
    /// <param name="offset">Where it starts in the flat vector.</param>
    /// <param name="isLeading">Whether its constants count as leading in <see cref="DotConstant"/>.</param>
    public void Add(ConeBlock block, int offset, bool isLeading)
    {
        terms.Add(block.Terms, offset);
        foreach (ref readonly var entry in block.Constant.AsSpan())
        {
            (isLeading ? leadingConstants : remainingConstants).Add((offset + entry.Row, entry.Re));
        }
    }

    /// <summary>target += G(w) + gτ.</summary>
    public void AddImage(ReadOnlySpan<double> w, double tau, Flat target)
    {
        terms.AddProduct(1, w, target.Span);
        if (tau != 0)
        {
            Add(leadingConstants, tau, target.Span);
            Add(remainingConstants, tau, target.Span);
        }
    }

    /// <summary>target += G*(source).</summary>
    public void AddAdjoint(Flat source, Span<double> target) => terms.AddTransposed(source.Span, target);

    /// <summary>⟨g, source⟩, apart for the leading cones and the rest.</summary>
    public (double Leading, double Remaining) DotConstant(Flat source) =>
        (Dot(leadingConstants, source.Span), Dot(remainingConstants, source.Span));

    private static void Add(List<(int, double)> constants, double factor, Span<double> target)
    {
        foreach (var (place, value) in CollectionsMarshal.AsSpan(constants))
        {
            target[place] += value * factor;
        }
    }

    private static double Dot(List<(int, double)> constants, ReadOnlySpan<double> source)
    {
        double sum = 0;
        foreach (var (place, value) in CollectionsMarshal.AsSpan(constants))
        {
            sum += value * source[place];
        }

        return sum;
    }
}
