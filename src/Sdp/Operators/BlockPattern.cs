using System.Collections;
using SparrowSdp.Numerics.Sparse;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Operators;

/// <summary>The cells that the constant and the coefficients of a sparse matrix block fill between them.</summary>
/// <param name="Pairs">The row and the column of each filled cell above the diagonal.</param>
/// <param name="Factor">The pattern of its Cholesky factor.</param>
internal sealed record BlockPattern(IndexLists Pairs, Supernodes Factor)
{
    /// <summary>A smaller block is quick as it is, and one with more than this part filled has no sparse factor.</summary>
    private const double SmallestOrder = 24, MostFilled = 0.1;

    /// <summary>
    /// Solves with the factor stand in for products with the inverse if they take at most this part of the time.
    /// </summary>
    private const double ClearWin = 0.7;

    /// <summary>
    /// The time of a product with the inverse of the block's matrix, the quicker way, over that of a dense product.
    /// </summary>
    public double QuotientCost => HasSparseFactor ? SparseDivisor.RelativeCost(Factor) : 1;

    /// <summary>Whether dividing by the block's matrix is quicker than a dense product.</summary>
    public bool HasSparseFactor => SparseDivisor.RelativeCost(Factor) < ClearWin;

    /// <summary>
    /// The pattern of a block whose affine half is the whole of S or of Z, or null if that is small or not sparse.
    /// </summary>
    public static BlockPattern? Of(ConeBlock block, int split)
    {
        int n = block.Cone.Size;
        if (!block.Cone.IsMatrix || n < SmallestOrder || split % n != 0 || block.Basis.Length > 0)
        {
            return null;
        }

        var pairs = new IndexLists();
        var isFilled = new BitArray(n * n);
        foreach (var entries in (Entry[][])[block.Constant, block.Terms])
        {
            foreach (var (_, row, column, _, _) in entries)
            {
                if (row != column && !isFilled[column * n + row])
                {
                    isFilled[column * n + row] = true;
                    pairs.Add(row, column);
                    if (pairs.Count > MostFilled * n * n / 2)
                    {
                        return null;
                    }
                }
            }
        }

        return new BlockPattern(pairs, new Supernodes(n, pairs));
    }
}
