using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Complex;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Numerics.Dense.Simd;

namespace SparrowSdp.Sdp.Conic;

/// <summary>A slack or a multiplier of one cone: a vector, or a whole Hermitian matrix by columns.</summary>
/// <param name="cone">Its cone. The value starts as zero.</param>
/// <param name="workspace">Threads to share the first touch of a large matrix's memory, which is slow.</param>
internal sealed class ConeValue(Cone cone, Workspace? workspace = null)
{
    public Cone Cone { get; } = cone;

    public double[] Re { get; } = Zeros(cone.IsMatrix ? cone.Size * cone.Size : cone.Size, workspace);

    /// <summary>Empty unless the cone is complex.</summary>
    public double[] Im { get; } = cone.IsComplex ? Zeros(cone.Size * cone.Size, workspace) : [];

    /// <summary>The planes of a value as a matrix. A vector reads as a diagonal.</summary>
    public static unsafe MatrixView View(Cone cone, double* re, double* im) =>
        new(re, im, cone.Size, cone.Size, cone.IsMatrix ? cone.Size : 0);

    /// <summary>Entry (row, column); setting it sets its mirror image too. Vectors are read as diagonals.</summary>
    public Complex this[int row, int column]
    {
        get => new(Re[Index(row, column)], Im.Length == 0 ? 0 : Im[Index(row, column)]);
        set
        {
            Re[Index(column, row)] = Re[Index(row, column)] = value.Real;
            if (Im.Length != 0 && row != column)
            {
                Im[Index(row, column)] = value.Imaginary;
                Im[Index(column, row)] = -value.Imaginary;
            }
        }
    }

    /// <summary>Sets the entries in some rows and the same columns to those of a smaller value. The rows are in order.</summary>
    public void SetBlock(List<int> rows, ConeValue block)
    {
        // Rows that are neighbours here too are copied together.
        for (int first = 0, end; first < rows.Count; first = end)
        {
            end = first + 1;
            while (end < rows.Count && rows[end] == rows[end - 1] + 1)
            {
                end++;
            }

            for (int j = 0; j < (Cone.IsMatrix ? rows.Count : 1); j++)
            {
                int from = block.Index(first, j), to = Index(rows[first], rows[j]);
                block.Re.AsSpan(from, end - first).CopyTo(Re.AsSpan(to));
                if (Cone.IsComplex)
                {
                    block.Im.AsSpan(from, end - first).CopyTo(Im.AsSpan(to));
                }
            }
        }
    }

    /// <summary>Sets part of a column, from the given row down, to a multiple of another. Its mirror image is not set.</summary>
    public unsafe void SetColumn(int row, int column, double factor, in MatrixView source)
    {
        int index = Index(row, column);
        fixed (double* re = Re.AsSpan(index, source.Rows), im = Im)
        {
            var target = new MatrixView(re, source.IsComplex ? im + index : null, source.Rows, 1, 0);
            KernelSet.Widest.SetScaled(target, factor, source);
        }

        if (source.IsComplex)
        {
            Im[Index(column, column)] = 0;
        }
    }

    /// <summary>The inner product with the matrix that <paramref name="entry"/> stands for.</summary>
    public double Dot(in Entry entry)
    {
        int index = Index(entry.Row, entry.Column);
        return entry.Weight * (entry.Re * Re[index] + (entry.Im == 0 ? 0 : entry.Im * Im[index]));
    }

    /// <summary>Adds a multiple of the matrix that <paramref name="entry"/> stands for.</summary>
    public void Add(double factor, in Entry entry) => this[entry.Row, entry.Column] += factor * entry.Value;

    public void Scale(double factor)
    {
        Vectors.Scale(Re, factor);
        Vectors.Scale(Im, factor);
    }

    public ConeValue Times(double factor)
    {
        var scaled = new ConeValue(Cone);
        Vectors.Add(scaled.Re, factor, Re);
        Vectors.Add(scaled.Im, factor, Im);
        return scaled;
    }

    /// <summary>A copy: a square matrix, or one column.</summary>
    public Matrix<Complex> ToMatrix()
    {
        var values = new Complex[Re.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = new Complex(Re[i], Im.Length == 0 ? 0 : Im[i]);
        }

        return new DenseMatrix(Cone.Size, Cone.IsMatrix ? Cone.Size : 1, values);
    }

    private static unsafe double[] Zeros(int length, Workspace? workspace)
    {
        if (workspace is null || workspace.ThreadsFor(Workspace.WorkPerMove * length) == 1)
        {
            return new double[length];
        }

        var zeros = GC.AllocateUninitializedArray<double>(length);
        fixed (double* start = zeros)
        {
            new Flat(workspace, start, length).Clear();
        }

        return zeros;
    }

    private int Index(int row, int column) => Cone.IsMatrix ? row + column * Cone.Size : row;
}
