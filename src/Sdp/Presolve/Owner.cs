using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// A variable that fills one coordinate of a cone, alone, and no other there: s = coefficient · x + constant. That coordinate
/// of s can stand in for the variable.
/// </summary>
internal readonly record struct Owner(int Variable, int Block, Coordinate At, double Coefficient)
{
    /// <summary>
    /// A variable that is a smaller part of its slack than this would lose its digits if the slack replaced it.
    /// </summary>
    private const double LeastShare = 1e-3;

    /// <summary>Where sizes are not known, a bound that is this far from the origin is taken for such a slack.</summary>
    private const double LooseBound = 1e3;

    /// <summary>The owners in one block. Each row of a nonnegative block counts as a cone of its own.</summary>
    public static List<Owner> Find(ConeBlock block, int index, bool hasUnitSizes = false)
    {
        var (cone, terms) = (block.Cone, block.Terms);
        if (cone.Kind == ConeKind.Zero || !cone.IsSelfDual || terms.Length == 0)
        {
            return [];
        }

        Interruption.Poll(terms.Length);
        var lengths = cone.IsMatrix ? null : block.RowLengths();
        var owners = new List<Owner>(
            lengths?.AsSpan().Count(1) ?? Math.Min(terms.Length, terms[^1].Variable - terms[0].Variable + 1));
        for (int start = 0, end; start < terms.Length; start = end)
        {
            end = cone.Kind == ConeKind.Nonnegative ? start + 1 : ConeBlock.RunEnd(terms, start);
            var term = terms[start];
            if (end == start + 1 && term.Column < cone.Size && (term.Re == 0 || term.Im == 0) && !(lengths?[term.Row] > 1))
            {
                owners.Add(new Owner(
                    term.Variable, index, new Coordinate(term.Row, term.Column, term.Re == 0), term.Re + term.Im));
            }
        }

        if (hasUnitSizes)
        {
            owners.RemoveAll(owner => Math.Abs(owner.Coefficient) < LeastShare);
        }
        else if (cone.Kind == ConeKind.Nonnegative)
        {
            var room = new double[cone.Size];
            Array.ForEach(block.Constant, entry => room[entry.Row] = entry.Re);
            owners.RemoveAll(owner => room[owner.At.Row] > LooseBound * Math.Abs(owner.Coefficient));
        }

        return owners.Count == 0 || !cone.IsMatrix ? owners : Unshared(owners, block);
    }

    private static List<Owner> Unshared(List<Owner> owners, ConeBlock block)
    {
        var cone = block.Cone;
        var users = Coordinate.CountUsers(block);
        var covered = new bool[cone.Size];
        foreach (var vector in block.Basis)
        {
            for (int row = 0; row < vector.Length; row++)
            {
                covered[row] |= vector[row] != 0;
            }
        }

        owners.RemoveAll(owner => users[owner.At.Index(cone)] > 1 || covered[owner.At.Row] || covered[owner.At.Column]);
        return owners;
    }
}
