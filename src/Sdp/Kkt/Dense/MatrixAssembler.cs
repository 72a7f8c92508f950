using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Kkt.Dense;

/// <summary>
/// Forms G*WG for a cone of matrices. Most terms take the formulas of a <see cref="SchurAssembler"/>. An equality that touches
/// the eliminated block of a <see cref="SplitCone"/> has no such formula, and takes one application of W.
/// </summary>
internal sealed class MatrixAssembler : IBlockAssembler
{
    private readonly MatrixBlock block;
    private readonly SchurAssembler schur;
    private readonly int primalCount;
    private readonly int[] multipliers;
    private readonly double[] column;
    private readonly MatrixView image, response;

    public MatrixAssembler(MatrixBlock block, Embedding embedding, List<ToeplitzSchur> shared)
    {
        var (cone, workspace) = (block.Data.Cone, embedding.Workspace);
        this.block = block;
        schur = new SchurAssembler(block.PlainTerms, cone, block.Coefficients.Basis, block.Toeplitz, workspace, shared);
        primalCount = embedding.Program.PrimalCount;
        multipliers = ConeBlock.Variables(block.Data.Terms.AsSpan(block.PlainTerms.Count));
        column = new double[multipliers.Length > 0 ? embedding.Order : 0];
        image = multipliers.Length > 0 ? workspace.Matrix(cone.Size, cone.Size, cone.IsComplex) : default;
        response = multipliers.Length > 0 ? workspace.Matrix(cone.Size, cone.Size, cone.IsComplex) : default;
    }

    public void AddTo(MatrixView system)
    {
        schur.AddTo(system, ((MatrixCone)block.Cone).Factors);
        foreach (int multiplier in multipliers)
        {
            AddColumn(system, multiplier);
        }
    }

    /// <summary>W is symmetric among multipliers, and skew between a multiplier and a variable.</summary>
    private void AddColumn(MatrixView system, int j)
    {
        Interruption.Poll(image.Size + column.Length);
        column.AsSpan().Clear();
        column[j] = 1;
        image.Clear();
        block.Coefficients.AddImage(column, image);
        ((SplitCone)block.Cone).Respond(image, response);
        column[j] = 0;
        block.Coefficients.AddAdjoint(response, column);
        for (int i = 0; i < primalCount; i++)
        {
            Columns.Re(system, i)[j] += column[i];
        }

        Vectors.Add(Columns.Re(system, j)[j..], -1, column.AsSpan(j));
    }
}
