using System.Numerics;
using MathNet.Numerics.LinearAlgebra.Complex;

namespace SparrowSdp.Sdp.Modeling;

/// <summary>A sum of <see cref="Term"/>s: the algebra under <see cref="Expression"/>, which checks the shapes.</summary>
internal sealed class Affine
{
    // A sum keeps its two sides until its terms are asked for, so that adding in a loop takes linear time.
    private readonly Affine? first, second;
    private Term[]? terms;

    public Affine(int rows, int columns, params Term[] terms) => (Rows, Columns, this.terms) = (rows, columns, terms);

    private Affine(Affine first, Affine second) =>
        (Rows, Columns, this.first, this.second) = (first.Rows, first.Columns, first, second);

    public int Rows { get; }

    public int Columns { get; }

    public Term[] Terms => terms ??= Gather();

    public bool IsScalar => Rows == 1 && Columns == 1;

    public static Affine Of(Variable? variable, CellSet cells, int rows, int columns) =>
        new(rows, columns, new Term(variable, cells, rows, columns));

    public static Affine Column(double[] constants) =>
        Of(null, CellSet.Of(Array.ConvertAll(constants, value => (Complex)value), constants.Length), constants.Length, 1);

    public static Affine Sum(Affine a, Affine b) => new(a, b);

    /// <summary>The blocks, listed row by row, with the number in each row.</summary>
    public static Affine Block(Affine[] blocks, int[] counts, int rows, int columns)
    {
        List<Term> placed = [];
        for (int row = 0, next = 0, top = 0; row < counts.Length; top += blocks[next - 1].Rows, row++)
        {
            for (int end = next + counts[row], left = 0; next < end; left += blocks[next++].Columns)
            {
                foreach (var term in blocks[next].Terms)
                {
                    placed.Add(term with { RowOffset = term.RowOffset + top, ColumnOffset = term.ColumnOffset + left });
                }
            }
        }

        return new Affine(rows, columns, [.. placed]);
    }

    public Affine Scale(Complex factor) => Each(Rows, Columns, term => term with { Factor = term.Factor * factor });

    public Affine Adjoint() => Each(Columns, Rows, term => term.Adjoint());

    public Affine Conjugate() => Each(Rows, Columns, term => term.Conjugate());

    public Affine Diagonal(bool summed) => Each(summed ? 1 : Rows, 1, term => term.Diagonal(Rows, summed));

    public Affine Slice(int row, int rows, int column, int columns) =>
        new(rows, columns, [.. Terms.Select(term => term.Slice(row, rows, column, columns)).OfType<Term>()]);

    public Affine Each(int rows, int columns, Converter<Term, Term> change) =>
        new(rows, columns, Array.ConvertAll(Terms, change));

    /// <summary>Any linear map that works entry by entry: each coefficient adds its images to a list.</summary>
    public Affine Map(int rows, int columns, Action<Cell, List<Cell>> map) => Each(rows, columns, term =>
    {
        List<Cell> images = [];
        foreach (var cell in term.Expand())
        {
            map(cell, images);
        }

        return new Term(term.Variable, new CellSet([.. images]), rows, columns);
    });

    /// <summary>Its value by columns. <paramref name="constant"/> is the factor of the constant terms.</summary>
    public Complex[] Evaluate(Func<Variable, ReadOnlyMemory<double>> unknowns, double constant = 1)
    {
        var value = new Complex[checked(Rows * Columns)];
        foreach (var term in Terms)
        {
            term.AddValue(term.Variable is null ? [constant] : unknowns(term.Variable).Span, value, Rows);
        }

        return value;
    }

    /// <summary>Its value with every unknown zero.</summary>
    public Complex[] ConstantPart() =>
        new Affine(Rows, Columns, Array.FindAll(Terms, term => term.Variable is null)).Evaluate(_ => default);

    /// <summary>Values by columns as a matrix of its shape.</summary>
    public DenseMatrix ToMatrix(Complex[] values) => new(Rows, Columns, values);

    private Term[] Gather()
    {
        List<Term> all = [];
        var waiting = new Stack<Affine>();
        waiting.Push(this);
        while (waiting.TryPop(out var part))
        {
            if (part.terms is { } ready)
            {
                all.AddRange(ready);
            }
            else
            {
                waiting.Push(part.second!);
                waiting.Push(part.first!);
            }
        }

        return [.. all];
    }
}
