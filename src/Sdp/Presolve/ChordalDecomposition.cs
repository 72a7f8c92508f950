using System.Numerics;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Operators;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Replaces a large block whose affine half is sparse by one small block for each clique of its pattern (L. Vandenberghe and M.
/// Andersen, 2015). Such a matrix is semidefinite just if it is a sum of semidefinite matrices on the cliques. A new unknown
/// moves each shared entry between a clique and its parent, and its equation makes the two complements agree there.
/// </summary>
internal sealed class ChordalDecomposition : IReduction<MixedProgram, MixedPoint>
{
    /// <summary>
    /// The decomposed program takes more iterations and ends less accurately, so it must cost at most the first part. Above the
    /// second it is a shortcut, since the whole block is affordable too.
    /// </summary>
    private const double ClearWin = 0.3, OnlyWay = 0.02;

    private readonly MixedProgram original;
    private readonly CliqueTree?[] trees;

    // The number of new unknowns that belong to x. They come before y, and those that belong to y come last.
    private readonly int newPrimal;

    private ChordalDecomposition(MixedProgram program, CliqueTree?[] trees)
    {
        original = program;
        this.trees = trees;
        newPrimal = Enumerable.Range(0, trees.Length).Where(k => program.Blocks[k].Split == 0).Sum(k =>
            trees[k]?.Cliques.Sum(clique => (int)(program.Blocks[k].Data.Cone with { Size = clique.Shared }).Dimension) ?? 0);
        int nextPrimal = program.PrimalCount, nextDual = program.Cost.Length + newPrimal;
        List<MixedBlock> blocks = [];
        foreach (var ((data, split), tree) in program.Blocks.Zip(trees))
        {
            var terms =
                newPrimal == 0 ? data.Terms : Array.ConvertAll(data.Terms, term => term with { Variable = Moved(term.Variable) });
            var moved = new ConeBlock(data.Cone, data.Constant, terms, data.Basis);
            blocks.AddRange(tree is null ? [new MixedBlock(moved, split)]
                : Decompose(moved, tree, ref split == 0 ? ref nextPrimal : ref nextDual)
                    .Select(block => new MixedBlock(block, split == 0 ? 0 : block.Cone.Size)));
        }

        var cost = new double[nextDual];
        for (int unknown = 0; unknown < program.Cost.Length; unknown++)
        {
            cost[Moved(unknown)] = program.Cost[unknown];
        }

        var equalities = Array.ConvertAll(program.Equalities, a => a with { Row = Moved(a.Row), Column = Moved(a.Row) });
        Reduced = new MixedProgram(cost, nextPrimal, equalities, [.. blocks], program.Offset) { IsDecomposed = true };
    }

    public MixedProgram Reduced { get; }

    /// <summary>Whether some block could also have been left whole.</summary>
    public bool IsShortcut { get; private init; }

    /// <summary>The decomposition of a program, or null if no block gains by it.</summary>
    public static ChordalDecomposition? Of(MixedProgram program, bool allowsShortcut)
    {
        var found = Array.ConvertAll(program.Blocks, TreeOf);
        var trees = Array.ConvertAll(found, block => block.Part < (allowsShortcut ? ClearWin : OnlyWay) ? block.Tree : null);
        bool isShortcut = allowsShortcut && Array.Exists(found, block => block.Part is >= OnlyWay and < ClearWin);
        return Array.Exists(trees, tree => tree is not null) ? new(program, trees) { IsShortcut = isShortcut } : null;
    }

    public MixedPoint Restore(MixedPoint point, Workspace scratch)
    {
        MatrixView[] affines = new MatrixView[trees.Length], complements = new MatrixView[trees.Length];
        for (int k = 0, next = 0; k < trees.Length; k++)
        {
            var (cone, cliques) = (original.Blocks[k].Data.Cone, trees[k]?.Cliques);
            affines[k] =
                cliques is null ? point.Affines[next] : Completion.Sum(cone, cliques, point.Affines.AsSpan(next), scratch);
            complements[k] = cliques is null ? point.Complements[next]
                : Completion.Semidefinite(cone, cliques, point.Complements.AsSpan(next), scratch);
            next += cliques?.Length ?? 1;
        }

        double[] unknowns = [.. Enumerable.Range(0, original.Cost.Length).Select(unknown => point.Unknowns[Moved(unknown)])];
        return new MixedPoint(unknowns, affines, complements, point.Tau);
    }

    /// <summary>The cliques of a block, and their cost over that of the whole block.</summary>
    private static (CliqueTree? Tree, double Part) TreeOf(MixedBlock mixed)
    {
        var block = mixed.Data;
        if (BlockPattern.Of(block, mixed.Split) is not { } pattern)
        {
            return (null, 1);
        }

        var tree = new CliqueTree(block, pattern.Factor);
        double whole = CliqueTree.CostOf(block.Cone, ConeBlock.Variables(block.Terms).Length, pattern.QuotientCost);
        return (tree, tree.Cost / whole);
    }

    private static IEnumerable<ConeBlock> Decompose(ConeBlock block, CliqueTree tree, ref int nextUnknown)
    {
        var cliques = tree.Cliques;
        var places = Array.ConvertAll(cliques, clique => clique.Rows.Index().ToDictionary(pair => pair.Item, pair => pair.Index));
        List<Entry>[] constants =
            [.. cliques.Select(_ => new List<Entry>())], terms = [.. cliques.Select(_ => new List<Entry>())];
        foreach (var entry in block.Constant.Concat(block.Terms))
        {
            Add(tree.HomeOf(entry), entry.Variable, entry.Row, entry.Column, entry.Value);
        }

        Complex[] units = block.Cone.IsComplex ? [Complex.One, Complex.ImaginaryOne] : [Complex.One];
        foreach (var (k, (rows, shared, parent)) in cliques.Index())
        {
            for (int j = 0; j < shared; j++)
            {
                for (int i = 0; i <= j; i++)
                {
                    foreach (var unit in units.AsSpan(0, i == j ? 1 : units.Length))
                    {
                        Add(k, nextUnknown, rows[i], rows[j], unit);
                        Add(parent, nextUnknown++, rows[i], rows[j], -unit);
                    }
                }
            }
        }

        return cliques.Select((clique, k) =>
            ConeBlock.From(block.Cone with { Size = clique.Rows.Length }, constants[k], terms[k]));

        void Add(int k, int unknown, int row, int column, Complex value)
        {
            Interruption.Poll(1);
            (unknown == Entry.Constant ? constants : terms)[k].Add(Entry.At(unknown, places[k][row], places[k][column], value));
        }
    }

    private int Moved(int unknown) => unknown < original.PrimalCount ? unknown : unknown + newPrimal;
}
