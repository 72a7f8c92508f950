using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Kkt.Dense;

/// <summary>
/// Holds the Newton system as one dense matrix. If that is symmetric it takes a Cholesky factorisation. Otherwise it takes LU
/// with pivoting, since H and M may be singular.
/// </summary>
internal sealed class DenseSolver : NewtonSolver
{
    private const double LargestShift = 1e-5;

    /// <summary>Up to this a shift is relative to each entry. Beyond it, this part of it is relative to the largest.</summary>
    private const double MostRelative = 2e-14, AbsolutePart = 1e-6;

    /// <summary>Each pass of equilibration halves the decades between rows.</summary>
    private const int ScalingPasses = 4;

    /// <summary>The multiply-adds of a product that take as long as the passes of an iteration over one entry.</summary>
    private const double PerEntry = 20;

    private readonly IBlockAssembler[] assemblers;
    private readonly List<ToeplitzSchur> toeplitzSums = [];
    private readonly MatrixView matrix;
    private readonly int[] pivots;
    private readonly double[] scales;
    private readonly DiagonalShift shifts = new(LargestShift);

    public DenseSolver(Embedding embedding)
        : base(embedding)
    {
        int n = embedding.Order;
        assemblers = Array.ConvertAll(embedding.Blocks, IBlockAssembler (block) => block.Cone is VectorCone cone
            ? new VectorAssembler(block.Data.Terms, cone, embedding.Workspace)
            : new MatrixAssembler((MatrixBlock)block, embedding, toeplitzSums));
        matrix = embedding.Workspace.Matrix(n, n, complex: false);
        pivots = new int[IsSymmetric ? 0 : n];
        scales = new double[pivots.Length];
    }

    /// <summary>The memory that the matrix of a program takes.</summary>
    public static double Bytes(MixedProgram program) => sizeof(double) * Math.Pow(program.Cost.Length, 2);

    /// <summary>The time of an iteration, in multiply-adds of a dense product, less the work that every solver has.</summary>
    public static double Cost(Embedding embedding)
    {
        double n = embedding.Order, passes = n * n, rows = 0;
        foreach (var block in embedding.Blocks.Where(block => block.Cone is VectorCone))
        {
            var (terms, cone) = (block.Data.Terms, (VectorCone)block.Cone);
            double width = cone.Weights.Length > 0 ? ConeBlock.Variables(terms).Length : n;
            passes += cone.Weights.Length * width * width / 2;

            // A row costs its length squared entry by entry, and at most the width squared in a product.
            double length = (double)terms.Length / cone.Cone.Size;
            rows += cone.Diagonal.Length * Math.Min(PerEntry * length * length, width * width) / 2;
        }

        bool isSymmetric = embedding.Program.PrimalCount % Math.Max(embedding.Order, 1) == 0;
        return n * n * n / (isSymmetric ? 6 : 3) + PerEntry * passes + rows;
    }

    public override bool TryFactor()
    {
        shifts.Lower();
        do
        {
            Assemble();
            if (IsSymmetric ? TryCholesky(shifts.Value) : TryLu(shifts.Value))
            {
                return true;
            }
        }
        while (shifts.TryRaise());

        return false;
    }

    protected override void Solve(Span<double> vector)
    {
        Interruption.Poll(matrix.Size);
        if (IsSymmetric)
        {
            Cholesky.Solve(Embedding.Workspace, matrix, vector);
            return;
        }

        Multiply(vector, scales);
        Lu.Solve(Embedding.Workspace, matrix, pivots, vector);
        Multiply(vector, scales);
    }

    private static void Multiply(Span<double> vector, ReadOnlySpan<double> factors)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] *= factors[i];
        }
    }

    private void Assemble()
    {
        Passes.ClearLower(Embedding.Workspace, matrix);
        foreach (var assembler in assemblers)
        {
            assembler.AddTo(matrix);
        }

        foreach (var sum in toeplitzSums)
        {
            sum.Flush(matrix);
        }

        foreach (ref readonly var entry in Embedding.Program.Equalities.AsSpan())
        {
            Columns.Re(matrix, entry.Variable)[entry.Row] += entry.Re;
        }
    }

    /// <summary>
    /// A small relative shift covers the factorisation's own rounding. If that fails, some small diagonal entry is what
    /// cancellation left in the assembly; an absolute shift mends it, where a larger relative one would spoil every row.
    /// </summary>
    private bool TryCholesky(double shift)
    {
        double absolute = 0;
        for (int j = 0; j < matrix.Columns && shift > MostRelative; j++)
        {
            absolute = Math.Max(absolute, AbsolutePart * shift * Columns.Re(matrix, j)[j]);
        }

        for (int j = 0; j < matrix.Columns && shift > 0; j++)
        {
            ref double diagonal = ref Columns.Re(matrix, j)[j];
            diagonal += Math.Min(shift, MostRelative) * diagonal + absolute;
        }

        return Cholesky.TryFactor(Embedding.Workspace, matrix);
    }

    private bool TryLu(double shift)
    {
        int n = matrix.Columns, primal = Embedding.Program.PrimalCount;
        matrix.MirrorLower();
        matrix.Block(0, primal, primal, n - primal).Scale(-1);

        // Pivoting compares entries of different rows, so they must be of one scale first.
        scales.AsSpan().Fill(1);
        for (int pass = 0; pass < ScalingPasses; pass++)
        {
            for (int j = 0; j < n; j++)
            {
                Interruption.Poll(n);
                double largest = scales[j] * Vectors.MaxAbsProduct(Columns.Re(matrix, j), scales);
                scales[j] /= largest > 0 ? Math.Sqrt(largest) : 1;
            }
        }

        for (int j = 0; j < n; j++)
        {
            Interruption.Poll(n);
            var column = Columns.Re(matrix, j);
            Multiply(column, scales);
            Vectors.Scale(column, scales[j]);
            column[j] += shift;
        }

        return Lu.TryFactor(Embedding.Workspace, matrix, pivots);
    }
}
