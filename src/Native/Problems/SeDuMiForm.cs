using System.Numerics;
using SparrowSdp.Formats;
using SparrowSdp.Formats.Arrays;
using SparrowSdp.Native.Abi;
using SparrowSdp.Native.Arguments;
using SparrowSdp.Sdp;

namespace SparrowSdp.Native.Problems;

/// <summary>Minimise cᵀx subject to Ax = b and x ∈ K, from the variables that a MAT-file for SeDuMi would hold.</summary>
internal sealed class SeDuMiForm : Problem
{
    private const string Field = "K.";

    public override bool Takes(Value value) =>
        value.Name is "A" or "At" or "b" or "c" || value.Name.StartsWith(Field, StringComparison.Ordinal);

    public override ProblemFile Build(List<Value> parts)
    {
        var variables = parts.ConvertAll(part => AsMatrix(part.RequireNumbers()));
        var fields = variables.FindAll(variable => variable.Name.StartsWith(Field, StringComparison.Ordinal));
        var cone = new Variable("K", "struct", [1, 1])
        {
            Fields = () => fields.ConvertAll(field => field with { Name = field.Name[Field.Length..] }),
        };
        return ProblemFile.OfSeDuMi([.. variables.Except(fields), .. fields.Count > 0 ? new[] { cone } : []]);
    }

    /// <summary>A file may have another format. SDPA's x is the program's own; CBF's is rewritten, and left out.</summary>
    public override IEnumerable<OutputArray> Vectors(ProblemFile problem, ConicSolution solution) => problem switch
    {
        { SeDuMi: { } sedumi } => [OutputArray.Column("x", sedumi.X(solution)), OutputArray.Column("y", sedumi.Y(solution))],
        { IsCbf: false } => [OutputArray.Column("x", [.. solution.Variables.Select(value => (Complex)value)])],
        _ => [],
    };

    /// <summary>As in MATLAB, a number and a vector have two axes too.</summary>
    private static Variable AsMatrix(Variable array) => array.Shape.Length < 2 ? array with { Shape = [array.Count, 1] } : array;
}
