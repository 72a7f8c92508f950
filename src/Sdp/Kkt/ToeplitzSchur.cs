using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Dense;

namespace SparrowSdp.Sdp.Kkt;

/// <summary>
/// Forms Hᵢⱼ = Re tr(Tᵢ X Tⱼ Y) for Toeplitz Tᵢ of order M in O(M³), all in real arithmetic. On 2M frequencies,
/// Tᵢ = Σ E[f, i] a_f a_fᴴ, so H = Eᵀ Re(AᴴXA ∘ conj AᴴYA) E. With positions counted from the centre, A = QC for the real
/// Hartley matrix C = cos + sin and the sparse unitary Q = ((1 + j)I + (1 − j)Π)/2, Π reversing the order. The real plus the
/// imaginary part of a Hermitian matrix keeps both, as its symmetric and its skew part, so one real CᵀX̂C does for AᴴXA.
/// </summary>
internal sealed unsafe class ToeplitzSchur
{
    private readonly Workspace workspace;
    private readonly ToeplitzPattern pattern;
    private readonly int[] variables;
    private readonly MatrixView hartley, hartleyTransposed, spectra, spectraTransposed;
    private readonly MatrixView plus, minus, folded, half, left, right, sum, weighted, result;

    public ToeplitzSchur(ToeplitzPattern pattern, List<ArraySegment<Entry>> runs, Workspace workspace)
    {
        (this.workspace, this.pattern, variables) = (workspace, pattern, new int[runs.Count]);
        int m = pattern.Aperture, n = 2 * m, count = runs.Count;
        (hartley, hartleyTransposed, spectra, spectraTransposed) = (Real(m, n), Real(n, m), Real(n, count), Real(count, n));
        (plus, minus, folded, half) = (Real(m, m), Real(m, m), Real(m, m), Real(n, m));
        (left, right, sum, weighted, result) = (Real(n, n), Real(n, n), Real(n, n), Real(n, count), Real(count, count));

        // Every angle is a multiple of π/n.
        double[] cos = new double[2 * n], sin = new double[2 * n];
        for (int i = 0; i < cos.Length; i++)
        {
            (sin[i], cos[i]) = Math.SinCos(Math.PI * i / n);
        }

        for (int position = 0; position < m; position++)
        {
            FillWave(Columns.Re(hartleyTransposed, position), 2 * position - (m - 1) + 2 * n, 1, 1);
        }

        for (int i = 0; i < count; i++)
        {
            var entry = runs[i][0];
            int lag = pattern.Positions[entry.Column] - pattern.Positions[entry.Row];
            variables[i] = entry.Variable;
            FillWave(Columns.Re(spectra, i), 2 * lag, entry.Weight * entry.Re / n, -entry.Weight * entry.Im / n);
        }

        hartley.CopyAdjointFrom(hartleyTransposed);
        spectraTransposed.CopyAdjointFrom(spectra);

        MatrixView Real(int rows, int columns) => workspace.Matrix(rows, columns, complex: false);

        void FillWave(Span<double> wave, int step, double ofCos, double ofSin)
        {
            step %= cos.Length;
            for (int f = 0, angle = 0; f < wave.Length; f++, angle += angle + step < cos.Length ? step : step - cos.Length)
            {
                wave[f] = ofCos * cos[angle] + ofSin * sin[angle];
            }
        }
    }

    /// <summary>Adds one term (X, Y) to the sum that <see cref="Flush"/> completes.</summary>
    public void Accumulate(MatrixView x, MatrixView y)
    {
        Transform(x, left);
        Transform(y, right);
        int length = sum.Stride * sum.Columns;
        Vectors.AddProduct(new(sum.Re, length), new(left.Re, length), new(right.Re, length));
    }

    /// <summary>Adds the accumulated terms to the lower triangle of <paramref name="system"/>.</summary>
    public void Flush(MatrixView system)
    {
        sum.Hermitianize();
        Product.Multiply(workspace, 1, sum, Op.None, spectra, Op.None, 0, weighted);
        Product.MultiplyLower(workspace, 1, spectraTransposed, Op.None, weighted, Op.None, 0, result);
        sum.Clear();
        for (int j = 0; j < variables.Length; j++)
        {
            double* target = system.Re + (long)variables[j] * system.Stride, source = result.Re + (long)j * result.Stride;
            for (int i = j; i < variables.Length; i++)
            {
                target[variables[i]] += source[i];
            }
        }
    }

    /// <summary>target = Cᵀ X̂ C, with X̂ the real plus the imaginary part of QᴴXQ = (X + ΠXΠ − jXΠ + jΠX)/2.</summary>
    private void Transform(MatrixView x, MatrixView target)
    {
        var (rows, positions, last, stride) = (pattern.Rows, pattern.Positions, pattern.Aperture - 1, plus.Stride);
        foreach (int column in rows)
        {
            long from = (long)column * x.Stride, to = positions[column] * stride;
            foreach (int row in rows)
            {
                double re = x.Re[from + row], im = x.IsComplex ? x.Im[from + row] : 0;
                plus.Re[to + positions[row]] = re + im;
                minus.Re[to + positions[row]] = re - im;
            }
        }

        for (int b = 0; b <= last; b++)
        {
            double* p = plus.Re + b * stride, pMirror = plus.Re + (last - b) * stride + last;
            double* q = minus.Re + b * stride + last, qMirror = minus.Re + (last - b) * stride, hat = folded.Re + b * stride;
            for (int a = 0; a <= last; a++)
            {
                hat[a] = p[a] + pMirror[-a] - qMirror[a] + q[-a];
            }
        }

        Product.Multiply(workspace, 0.5, hartleyTransposed, Op.None, folded, Op.None, 0, half);
        Product.Multiply(workspace, 1, half, Op.None, hartley, Op.None, 0, target);
    }
}
