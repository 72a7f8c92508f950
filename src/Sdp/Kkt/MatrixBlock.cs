using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Operators;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Kkt;

/// <summary>The block of a cone of matrices. It applies its own map, by whatever structure that has.</summary>
internal sealed class MatrixBlock : EmbeddedBlock
{
    /// <summary>A product with a matrix that has a smaller part of its entries filled goes entry by entry.</summary>
    private const double SparseBelow = 0.04;

    private readonly bool hasSparseImage;

    private MatrixBlock(MixedBlock block, BarrierCone cone, ArraySegment<Entry> plainTerms, Workspace workspace)
        : base(block.Data, cone)
    {
        var data = block.Data;
        hasSparseImage = IsSparse(data, 0);
        PlainTerms = plainTerms;
        Toeplitz = block.Toeplitz;
        Coefficients = new Coefficients(data, workspace, Toeplitz);
        Constant = new ConstantTerm(data, workspace);
    }

    /// <inheritdoc cref="MixedProgram.PlainTerms"/>
    public ArraySegment<Entry> PlainTerms { get; }

    /// <inheritdoc cref="MixedBlock.Toeplitz"/>
    public ToeplitzPattern? Toeplitz { get; }

    public Coefficients Coefficients { get; }

    public ConstantTerm Constant { get; }

    /// <param name="program">The program.</param>
    /// <param name="block">One of its blocks.</param>
    /// <param name="offset">Where the block starts in each flat vector.</param>
    /// <param name="workspace">Holds the matrices.</param>
    public static MatrixBlock Of(MixedProgram program, MixedBlock block, int offset, Workspace workspace)
    {
        var data = block.Data;
        bool isSparse = data.Basis.Length == 0 && IsSparse(data, data.Constant.Length);
        var pattern = BlockPattern.Of(data, block.Split) is { HasSparseFactor: true } found ? found.Pairs : null;
        var cone = ConeTable.Barrier(new ConePlace(data.Cone, block.Split, offset, workspace, isSparse, pattern));
        return new MatrixBlock(block, cone, program.PlainTerms(block), workspace);
    }

    public override void RespondToImage(Point direction)
    {
        if (hasSparseImage && Cone is SemidefiniteCone cone)
        {
            MatrixView image = cone.View(direction.Affine), complement = cone.View(direction.Complement);
            Coefficients.MultiplyImage(-1, cone.Factors[0].X, direction.Unknowns.Span, image, spare: complement, cone.Scratch);
            cone.DivideScratch(complement);
        }
        else
        {
            base.RespondToImage(direction);
        }
    }

    /// <summary>A basis vector costs about as much as half a column of entries.</summary>
    private static bool IsSparse(ConeBlock data, int constants)
    {
        double n = data.Cone.Size;
        return n + 2.0 * (data.Terms.Length + constants) + 0.5 * n * data.Basis.Length < SparseBelow * n * n;
    }
}
