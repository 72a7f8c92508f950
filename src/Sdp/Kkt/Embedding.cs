using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Operators;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Kkt;

/// <summary>
/// The homogeneous self-dual embedding of a mixed program, with its cones laid out in flat vectors:
/// <code>
/// G(w) + gτ − affine        = 0
/// G*(complement) + Kw − qτ  = 0
/// qᵀw + ⟨g, complement⟩ + κ = 0
/// </code>
/// A solution with τ > 0 is an optimum times τ, and one with κ > 0 holds a certificate of infeasibility. A quadratic term
/// with slack s adds ‖s‖²/τ to the last equation (P. Goulart and Y. Chen, 2024).
/// </summary>
internal sealed class Embedding
{
    /// <summary>Each matrix starts on a cache line, which holds so many doubles.</summary>
    private const int Alignment = 8;

    private readonly int length;
    private readonly VectorMap ofVectors = new();
    private readonly SparseMap equalities = new();
    private readonly MatrixBlock[] matrices;
    private readonly QuadraticTerm? quadratic;

    public Embedding(MixedProgram program, Workspace workspace)
    {
        Program = program;
        Workspace = workspace;
        Blocks = new EmbeddedBlock[program.Blocks.Length];
        equalities.Add(program.Equalities, offset: 0);
        foreach (var (k, block) in program.Blocks.Index())
        {
            if (block.Data.Cone.IsMatrix)
            {
                length = Partition.Ceiling(length, Alignment) * Alignment;
                Blocks[k] = MatrixBlock.Of(program, block, length, workspace);
            }
            else
            {
                Blocks[k] = new(block.Data, ConeTable.Barrier(new ConePlace(block.Data.Cone, block.Split, length, workspace)));
                ofVectors.Add(block.Data, length, isLeading: block.Split > 0);
            }

            length += Blocks[k].Cone.Length;
            Degree += Blocks[k].Cone.Degree;
            quadratic ??= Blocks[k].Cone as QuadraticTerm;
        }

        length = Partition.Ceiling(length, Alignment) * Alignment;
        matrices = [.. Blocks.OfType<MatrixBlock>()];
        Cones = Array.ConvertAll(Blocks, block => block.Cone);
    }

    public MixedProgram Program { get; }

    public Workspace Workspace { get; }

    public EmbeddedBlock[] Blocks { get; }

    /// <summary>The cone of each block.</summary>
    public BarrierCone[] Cones { get; }

    /// <summary>⟨affine, complement⟩ + τκ over μ on the central path.</summary>
    public int Degree { get; } = 1;

    public bool HasMatrices => matrices.Length > 0;

    /// <summary>The length of w.</summary>
    public int Order => Program.Cost.Length;

    public Point NewPoint() => new(Workspace, length, Order);

    public Flat NewConeVector() => new(Workspace, length);

    /// <summary>A point on the central path, of the natural sizes. If it can be had, one with no affine residual.</summary>
    public Point Start(NaturalSizes sizes)
    {
        // Though it is zero already: the first touch of fresh memory is slow, and this way the threads share it.
        var point = NewPoint();
        point.Clear();
        if (!TryStartFeasible(sizes, point))
        {
            point.Clear();
            for (int k = 0; k < Cones.Length; k++)
            {
                Cones[k].Start(sizes.Affines[k], sizes.Mu, point);
            }
        }

        point.Tau = 1;
        point.Kappa = sizes.Mu;
        return point;
    }

    /// <summary>target += G(w) + gτ.</summary>
    public void AddImage(ReadOnlySpan<double> w, double tau, Flat target)
    {
        ofVectors.AddImage(w, tau, target);
        foreach (var block in matrices)
        {
            block.Coefficients.AddImage(w, block.Cone.View(target));
            if (tau != 0)
            {
                block.Constant.AddTo(block.Cone.View(target), tau);
            }
        }
    }

    /// <summary>target += G*(complement).</summary>
    public void AddAdjoint(Flat complement, Span<double> target)
    {
        ofVectors.AddAdjoint(complement, target);
        foreach (var block in matrices)
        {
            block.Coefficients.AddAdjoint(block.Cone.View(complement), target);
        }
    }

    /// <summary>target += G*(complement) + Kw − qτ.</summary>
    public void AddEquations(Point point, Span<double> target)
    {
        var w = point.Unknowns.Span;
        AddAdjoint(point.Complement, target);
        Vectors.Add(target, -point.Tau, Program.Cost);
        equalities.AddTransposed(w, target);
        equalities.AddProduct(-1, w, target);
    }

    /// <summary>⟨S, Z⟩.</summary>
    public double Complementarity(Point point)
    {
        var (start, end) = quadratic is null ? (length, length) : (quadratic.Offset, quadratic.Offset + quadratic.Length);
        return point.Affine.Slice(0, start).Dot(point.Complement)
            + point.Affine.Slice(end, length - end).Dot(point.Complement.Slice(end, length - end));
    }

    /// <summary>The primal and the dual objective, times τ and without the offset.</summary>
    public (double Primal, double Dual) Objectives(Point point)
    {
        var (primal, dual) = LinearObjectives(point);
        double squares = 0.5 * quadratic?.Dot(point, point) / point.Tau ?? 0;
        return (primal + squares, dual - squares);
    }

    /// <summary>The change of the last equation along a direction from a point, to first order.</summary>
    public double GapEquation(Point point, Point direction)
    {
        var (primal, dual) = LinearObjectives(direction);
        double squares = (2 * quadratic?.Dot(point, direction) - quadratic?.Dot(point, point) * direction.Tau / point.Tau) ?? 0;
        return primal - dual + direction.Kappa + squares / point.Tau;
    }

    private bool TryStartFeasible(NaturalSizes sizes, Point point)
    {
        if (!FeasibleStart.TryFind(Program, sizes, point.Unknowns.Span))
        {
            return false;
        }

        AddImage(point.Unknowns.Span, 1, point.Affine);
        return Array.TrueForAll(Cones, cone => cone.TryCentre(sizes.Mu, point));
    }

    private (double Primal, double Dual) LinearObjectives(Point point)
    {
        ReadOnlySpan<double> q = Program.Cost, w = point.Unknowns.Span;
        int n = Program.PrimalCount;
        var (ofSlacks, ofMultipliers) = ofVectors.DotConstant(point.Complement);
        foreach (var block in matrices)
        {
            var (leading, remaining) = block.Constant.Dot(block.Cone.View(point.Complement), block.Cone.Split);
            ofSlacks += leading;
            ofMultipliers += remaining;
        }

        return (Vectors.Dot(q[..n], w[..n]) + ofSlacks, -Vectors.Dot(q[n..], w[n..]) - ofMultipliers);
    }
}
