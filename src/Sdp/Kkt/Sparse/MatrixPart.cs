using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Kkt.Dense;

namespace SparrowSdp.Sdp.Kkt.Sparse;

/// <summary>The share of a cone of matrices: a dense triangle over its variables, formed as the dense solver would.</summary>
internal sealed unsafe class MatrixPart : ISystemPart
{
    private readonly MatrixBlock block;
    private readonly Workspace workspace;
    private readonly int[] variables;
    private readonly double sign;
    private SchurAssembler? assembler;
    private MatrixView local;

    public MatrixPart(MatrixBlock block, SystemPattern pattern, Workspace workspace)
    {
        this.block = block;
        this.workspace = workspace;
        variables = ConeBlock.Variables(block.Data.Terms);
        sign = pattern.Sign(variables[0]);
        pattern.AddTriangle(variables);
    }

    public void Write(ref EntryWriter writer)
    {
        // Nothing is allocated until the sparse solver has been chosen.
        if (assembler is null)
        {
            var terms =
                Array.ConvertAll(block.Data.Terms, term => term with { Variable = Array.BinarySearch(variables, term.Variable) });
            assembler = new SchurAssembler(terms, block.Data.Cone, block.Coefficients.Basis, null, workspace);
            local = workspace.Matrix(variables.Length, variables.Length, complex: false);
        }

        local.Clear();
        assembler.AddTo(local, ((MatrixCone)block.Cone).Factors);
        for (int j = 0; j < variables.Length; j++)
        {
            double* column = local.Column(j);
            for (int i = j; i < variables.Length; i++)
            {
                writer.Add(sign * column[i]);
            }
        }
    }
}
