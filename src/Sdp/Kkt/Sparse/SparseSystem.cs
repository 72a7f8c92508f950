using System.Runtime.InteropServices;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Numerics.Sparse;

namespace SparrowSdp.Sdp.Kkt.Sparse;

/// <summary>
/// The Newton system as a sparse matrix. With the equations of y negated it is symmetric, and quasi-definite once
/// <see cref="PivotFloors"/> has kept its pivots from zero:
/// <code>
/// [ H   −Bᵀ ] [dx]   [  right-hand side of x ]
/// [ −B  −M  ] [dy] = [ −right-hand side of y ]
/// </code>
/// Long rows and the low-rank parts of large cones add nodes to it, as <see cref="VectorPart"/> shows.
/// </summary>
internal sealed unsafe class SparseSystem
{
    private readonly Embedding embedding;
    private readonly SparsePlan plan;
    private readonly double[] byNode;

    public SparseSystem(Embedding embedding, SparsePlan plan)
    {
        this.embedding = embedding;
        this.plan = plan;
        Layout = new PanelLayout(plan.Factor, CollectionsMarshal.AsSpan(plan.Pattern.IsNegative));
        Places = plan.Pattern.Places(Layout);
        byNode = new double[Layout.Order.Length];
        DiagonalPlaces = [.. Enumerable.Range(0, byNode.Length).Select(node => Layout.Place(node, node))];
    }

    public PanelLayout Layout { get; }

    /// <summary>The place of each entry that was declared.</summary>
    public int[] Places { get; }

    /// <summary>The place of each node's diagonal entry.</summary>
    public int[] DiagonalPlaces { get; }

    /// <summary>Adds the entries that never change to one of two matrices. The other is null.</summary>
    public void WriteConstants(double* plain, Extended* extended)
    {
        fixed (int* first = Places, diagonal = DiagonalPlaces)
        {
            var writer = new EntryWriter(plain, extended, first);
            foreach (ref readonly var entry in embedding.Program.Equalities.AsSpan())
            {
                writer.Add(-entry.Re);
            }

            plan.Quadratic?.Write(ref writer);
            writer = new EntryWriter(plain, extended, diagonal + embedding.Order);
            for (int node = embedding.Order; node < byNode.Length; node++)
            {
                writer.Add(plan.Pattern.Sign(node));
            }
        }
    }

    /// <summary>Adds those that depend on the cones' scaling.</summary>
    public void WriteScaled(double* plain, Extended* extended)
    {
        fixed (int* first = Places)
        {
            var writer = new EntryWriter(plain, extended, first + plan.ConstantPlaces);
            foreach (var part in plan.Parts)
            {
                part.Write(ref writer);
            }
        }
    }

    /// <summary>Overwrites a right-hand side of the unknowns with the solution, by a solve over all nodes.</summary>
    public void Solve(Span<double> vector, Action<Span<double>> solve)
    {
        vector.CopyTo(byNode);
        Vectors.Scale(byNode.AsSpan(embedding.Program.PrimalCount..vector.Length), -1);
        byNode.AsSpan(vector.Length).Clear();
        solve(byNode);
        byNode.AsSpan(0, vector.Length).CopyTo(vector);
    }
}
