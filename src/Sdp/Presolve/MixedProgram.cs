using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Operators;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// The form that the interior-point method solves. Its unknowns are w = (x, y), with y the multipliers of the equalities. In
/// each cone, one of every pair of entries of S and Z is an affine function of w. Those entries make the affine half, and their
/// partners its complement:
/// <code>
/// affine     = [Z₁₁ S₁₂; S₂₁ S₂₂] = g + G(w)
/// complement = [S₁₁ Z₁₂; Z₂₁ Z₂₂],  with  G*(complement) + Kw = q,  K = [0 Aᵀ; −A 0]
/// </code>
/// Block 11 is the eliminated matrix variable, and only y reaches it. With no such block the cone is an LMI in x; when it is
/// the whole cone, S is a variable of the standard form. The gap is qᵀw + ⟨g, complement⟩.
/// </summary>
/// <param name="Cost">q: the costs of x, then the constants of the equalities.</param>
/// <param name="PrimalCount">The length of x.</param>
/// <param name="Equalities">A, with Row the place of the multiplier in w.</param>
/// <param name="Blocks">g and G, cone by cone.</param>
/// <param name="Offset">The constant of both objectives.</param>
internal sealed record MixedProgram(double[] Cost, int PrimalCount, Entry[] Equalities, MixedBlock[] Blocks, double Offset)
{
    /// <summary>Whether some blocks are the cliques of a larger one.</summary>
    public bool IsDecomposed { get; init; }

    /// <summary>How many of a block's terms belong to x. They come first, and those of y follow.</summary>
    public int CountPrimalTerms(ConeBlock block)
    {
        int count = block.Terms.Length;
        while (count > 0 && block.Terms[count - 1].Variable >= PrimalCount)
        {
            count--;
        }

        return count;
    }

    /// <summary>The leading terms, which are all but those of multipliers in a block that is only partly eliminated.</summary>
    public ArraySegment<Entry> PlainTerms(MixedBlock block) =>
        new(block.Data.Terms, 0, block.Split % block.Data.Cone.Size > 0 ? CountPrimalTerms(block.Data) : block.Data.Terms.Length);
}

/// <summary>One cone of a <see cref="MixedProgram"/>.</summary>
/// <param name="Data">g and G.</param>
/// <param name="Split">The order of block 11. It is 0 or the whole size for a cone of vectors.</param>
internal sealed record MixedBlock(ConeBlock Data, int Split)
{
    /// <summary>The Toeplitz structure among its plain terms, which the map and the Newton solver share.</summary>
    public ToeplitzPattern? Toeplitz { get; init; }
}

/// <summary>A point of a <see cref="MixedProgram"/>, times τ. With τ = 0 it is a ray.</summary>
/// <param name="Unknowns">w.</param>
/// <param name="Affines">The affine half of each cone.</param>
/// <param name="Complements">The complement of each cone.</param>
/// <param name="Tau">The factor of the constants.</param>
internal sealed record MixedPoint(double[] Unknowns, MatrixView[] Affines, MatrixView[] Complements, double Tau);
