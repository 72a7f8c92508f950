using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static SparrowSdp.Sdp.Tests.Support.Naive;

namespace SparrowSdp.Sdp.Tests.Support;

internal enum VariableKind
{
    Real,
    Complex,
    Symmetric,
    Hermitian,
    Toeplitz,
}

/// <summary>A variable, which is Σ x[Start + i] · Basis[i] for an orthogonal basis.</summary>
internal sealed record TwinVariable(Twin Twin, int Start, List<Matrix<Complex>> Basis)
{
    /// <summary>Sets its unknowns to those of a value.</summary>
    public void Store(Matrix<Complex> value, double[] x)
    {
        for (int i = 0; i < Basis.Count; i++)
        {
            x[Start + i] = Inner(Basis[i], value) / Inner(Basis[i], Basis[i]);
        }
    }
}

/// <summary>A model whose variables are <see cref="Twin"/>s.</summary>
internal sealed class TwinModel
{
    public Model Model { get; } = new();

    public List<TwinVariable> Variables { get; } = [];

    /// <summary>The number of real unknowns.</summary>
    public int Count { get; private set; }

    public TwinVariable Declare(VariableKind kind, int rows, int columns)
    {
        var expression = kind switch
        {
            VariableKind.Real => Model.Real(rows, columns),
            VariableKind.Complex => Model.Complex(rows, columns),
            VariableKind.Symmetric => Model.Symmetric(rows),
            VariableKind.Hermitian => Model.Hermitian(rows),
            _ => Model.HermitianToeplitz(rows),
        };
        var (start, basis) = (Count, Basis(kind, rows, expression.Columns).Where(matrix => Largest(matrix) > 0).ToList());
        Count += basis.Count;
        Variables.Add(new TwinVariable(new Twin(expression, x => Combine(basis, x.AsSpan(start))), start, basis));
        return Variables[^1];
    }

    /// <summary>The function gᵀx.</summary>
    public Twin Functional(double[] g) => Variables.Select(variable =>
    {
        var weights = Combine(variable.Basis, [.. variable.Basis.Select((b, i) => g[variable.Start + i] / Inner(b, b))]);
        return (weights.H * variable.Twin).Map(e => e.Trace(), m => Scalar(m.Trace())).Real();
    }).Aggregate((a, b) => a + b);

    public double[] Read(Solution solution)
    {
        var x = new double[Count];
        Variables.ForEach(variable => variable.Store(solution.Value(variable.Twin.Expression), x));
        return x;
    }

    /// <summary>The matrix of each unknown in a linear function.</summary>
    public Matrix<Complex>[] Coefficients(Twin linear) =>
        [.. Enumerable.Range(0, Count).Select(i => linear.At([.. Enumerable.Range(0, Count).Select(j => i == j ? 1.0 : 0)]))];

    public static Matrix<Complex> Combine(IReadOnlyList<Matrix<Complex>> matrices, ReadOnlySpan<double> weights)
    {
        var sum = Build.Dense(matrices[0].RowCount, matrices[0].ColumnCount);
        for (int i = 0; i < matrices.Count; i++)
        {
            sum = weights[i] == 0 ? sum : sum + weights[i] * matrices[i];
        }

        return sum;
    }

    private static IEnumerable<Matrix<Complex>> Basis(VariableKind kind, int rows, int columns) =>
        from column in Enumerable.Range(0, kind == VariableKind.Toeplitz ? 1 : columns)
        from row in Enumerable.Range(0, rows)
        from unit in kind is VariableKind.Real or VariableKind.Symmetric ? [Complex.One] : new[] { Complex.One, I }
        where kind < VariableKind.Symmetric || row >= column
        let half = Build.Dense(
            rows, columns, (i, j) => (kind == VariableKind.Toeplitz ? i - j == row : (i, j) == (row, column)) ? unit : 0)
        select kind < VariableKind.Symmetric ? half : row == column ? HermitianPart(half) : half + half.H;
}
