using System.Numerics;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Operators;

namespace SparrowSdp.Sdp.Kkt.Dense;

/// <summary>
/// Forms Hᵢⱼ = Re tr(Tᵢ X Tⱼ Y) for Toeplitz Tᵢ of order M in O(M³), all in real arithmetic. On 2M frequencies,
/// Tᵢ = Σ E[f, i] a_f a_fᴴ, so H = Eᵀ Re(AᴴXA ∘ conj AᴴYA) E. With positions counted from the centre, A = QC for the real
/// Hartley matrix C = cos + sin and the sparse unitary Q = ((1 + j)I + (1 − j)Π)/2, Π reversing the order. The real plus the
/// imaginary part of a Hermitian matrix keeps both, as its symmetric and its skew part, so one real CᵀX̂C does for AᴴXA.
/// Positions and frequencies both come in pairs ±, so every matrix is held as its even part followed by its odd part, in rows
/// and in columns. Cosines meet only the even part and sines only the odd one, which halves the products.
/// </summary>
internal sealed unsafe class ToeplitzSchur
{
    /// <summary>With fewer frequencies, twice the products for half the entries gain nothing.</summary>
    private const int SmallestHalved = 16;

    private readonly Workspace workspace;
    private readonly int aperture;

    // Each coefficient as the first entry that it has in the whole Toeplitz matrix.
    private readonly List<Entry> lags;

    // The pairs of positions, and of frequencies padded to whole vectors.
    private readonly int pairs, frequencies;

    // Real coefficients come first and imaginary ones last, so that those with cosines in E and those with sines form two ranges.
    private readonly int[] variables;
    private readonly int firstWithSines;
    private readonly Waves cos, sin, cosOfLags, sinOfLags;
    private readonly MatrixView plus, minus, folded, half, left, right, sum, weighted, result;

    public ToeplitzSchur(ToeplitzPattern pattern, Workspace workspace)
    {
        int m = pattern.Aperture, count = pattern.Lagged.Count;
        this.workspace = workspace;
        aperture = m;
        lags = LagsOf(pattern);
        pairs = (m + 1) / 2;
        frequencies = (m + 7) & ~7;
        int n = 2 * frequencies;
        plus = Real(m, m);
        minus = Real(m, m);
        folded = Real(2 * pairs, 2 * pairs);
        half = Real(n, 2 * pairs);
        left = Real(n, n);
        right = Real(n, n);
        sum = Real(n, n);
        weighted = Real(n, count);
        result = Real(count, count);

        List<Entry> heads =
            [.. lags.FindAll(e => e.Im == 0), .. lags.FindAll(e => e.Im != 0 && e.Re != 0), .. lags.FindAll(IsImaginary)];
        variables = [.. heads.Select(head => head.Variable)];
        firstWithSines = heads.Count(head => head.Im == 0);

        // The frequencies are ±π(2f + 1)/2M, so every angle is a multiple of π/4M.
        double[] cosines = new double[8 * m], sines = new double[8 * m];
        for (int i = 0; i < cosines.Length; i++)
        {
            (sines[i], cosines[i]) = Math.SinCos(Math.PI * i / (4 * m));
        }

        // The centre is its own mirror image, and so is counted twice. Folding the frequencies turns the 1/2M of E into 1/M.
        cos = NewWaves(cosines, pairs, a => (2 * a + 1 - m, 2 * a + 1 == m ? 0.5 : 1));
        sin = NewWaves(sines, pairs, a => (2 * a + 1 - m, 1));
        cosOfLags = NewWaves(cosines, count - heads.Count(IsImaginary), i => Spectrum(heads[i], heads[i].Re));
        var withSines = heads[firstWithSines..];
        sinOfLags = NewWaves(sines, withSines.Count, i => Spectrum(withSines[i], -withSines[i].Im));

        static bool IsImaginary(Entry head) => head.Im != 0 && head.Re == 0;

        (int, double) Spectrum(Entry head, double part) => (2 * head.Column, head.Weight * part / m);
    }

    /// <summary>
    /// Whether another block holds the same Toeplitz matrix, or some of its rows, and so can add to the same sum.
    /// </summary>
    public bool Fits(ToeplitzPattern pattern) => pattern.Aperture == aperture && LagsOf(pattern).SequenceEqual(lags);

    /// <summary>Adds one term (X, Y) of a block to the sum that <see cref="Flush"/> completes.</summary>
    public void Accumulate(ToeplitzPattern pattern, MatrixView x, MatrixView y)
    {
        Transform(pattern, x, left);
        Transform(pattern, y, right);

        // In a product, like parities give an even part and unlike ones an odd part.
        int width = Vector<double>.Count;
        nint down = frequencies, across = (nint)frequencies * sum.Stride;
        for (int column = 0; column < frequencies; column++)
        {
            for (int row = pattern.IsRealForm ? column & -width : 0; row < frequencies; row += width)
            {
                // The sum is made symmetric in the end, so an entry below the diagonal can count for the one above it too.
                var weight = !pattern.IsRealForm ? Vector<double>.One : Vector.ClampNative(
                    Vector<double>.Indices + Vector.Create(row - column + 1.0), Vector<double>.Zero, Vector.Create(2.0));
                double* l = left.Column(column) + row, r = right.Column(column) + row, s = sum.Column(column) + row;
                Vector<double> l0 = weight * At(l), l1 = weight * At(l + down);
                Vector<double> l2 = weight * At(l + across), l3 = weight * At(l + down + across);
                Vector<double> r0 = At(r), r1 = At(r + down), r2 = At(r + across), r3 = At(r + down + across);
                At(s) += l0 * r0 + l1 * r1 + l2 * r2 + l3 * r3;
                At(s + down) += l0 * r1 + l1 * r0 + l2 * r3 + l3 * r2;
                At(s + across) += l0 * r2 + l1 * r3 + l2 * r0 + l3 * r1;
                At(s + down + across) += l0 * r3 + l1 * r2 + l2 * r1 + l3 * r0;
            }
        }

        static ref Vector<double> At(double* address) => ref *(Vector<double>*)address;
    }

    /// <summary>Adds the accumulated terms to the lower triangle of <paramref name="system"/>.</summary>
    public void Flush(MatrixView system)
    {
        int f = frequencies, first = firstWithSines, withCos = cosOfLags.Columns.Columns, withSin = variables.Length - first;
        sum.Hermitianize();
        weighted.Clear();
        result.Clear();
        Multiply(sum.Block(0, 0, 2 * f, f), cosOfLags.Columns, 1, weighted.Block(0, 0, 2 * f, withCos));
        Multiply(sum.Block(0, f, 2 * f, f), sinOfLags.Columns, 1, weighted.Block(0, first, 2 * f, withSin));
        AddLower(cosOfLags.Rows, weighted.Block(0, 0, f, withCos), result.Block(0, 0, withCos, withCos));
        Multiply(sinOfLags.Rows, weighted.Block(f, 0, f, first), 1, result.Block(first, 0, withSin, first));
        AddLower(sinOfLags.Rows, weighted.Block(f, first, f, withSin), result.Block(first, first, withSin, withSin));
        sum.Clear();
        for (int j = 0; j < variables.Length; j++)
        {
            var target = new SystemLine(system, variables[j]);
            double* source = result.Column(j);
            for (int i = j; i < variables.Length; i++)
            {
                target.Add(variables[i], source[i]);
            }
        }
    }

    private static List<Entry> LagsOf(ToeplitzPattern pattern) => pattern.Lagged.ConvertAll(run =>
        run[0] with { Row = 0, Column = pattern.Positions[run[0].Column] - pattern.Positions[run[0].Row] });

    /// <summary>target = Cᵀ X̂ C. For a real form that is symmetric, and each quarter gets only its lower triangle.</summary>
    private void Transform(ToeplitzPattern pattern, MatrixView x, MatrixView target)
    {
        int f = frequencies, h = pairs;
        Fold(pattern, x);
        Multiply(cos.Columns, folded.Block(0, 0, h, 2 * h), 0, half.Block(0, 0, f, 2 * h));
        Multiply(sin.Columns, folded.Block(h, 0, h, 2 * h), 0, half.Block(f, 0, f, 2 * h));
        var (shape, rows) =
            pattern.IsRealForm && f >= SmallestHalved ? (ProductShape.LowerResult, f) : (ProductShape.Full, 2 * f);
        for (int row = 0; row < 2 * f; row += rows)
        {
            MatrixView even = half.Block(row, 0, rows, h), odd = half.Block(row, h, rows, h);
            Product.Multiply(workspace, 1, even, Op.None, cos.Rows, Op.None, 0, target.Block(row, 0, rows, f), shape);
            Product.Multiply(workspace, 1, odd, Op.None, sin.Rows, Op.None, 0, target.Block(row, f, rows, f), shape);
        }
    }

    /// <summary>The even and odd parts of X̂, the real plus the imaginary part of QᴴXQ = (X + ΠXΠ − jXΠ + jΠX)/2.</summary>
    private void Fold(ToeplitzPattern pattern, MatrixView x)
    {
        var (rows, positions, last, h) = (pattern.Rows, pattern.Positions, pattern.Aperture - 1, pairs);

        if (rows.Length < aperture)
        {
            plus.Clear();
            minus.Clear();
        }

        // A real form is X̂ already, and the same sums give its parts if one of the two copies is upside down.
        bool isRealForm = pattern.IsRealForm;
        foreach (int column in rows)
        {
            double* from = x.Column(column + pattern.Shift) + pattern.Shift;
            double* toPlus = plus.Column(positions[column]), toMinus = minus.Column(positions[column]);
            foreach (int row in rows)
            {
                double re = from[row], im = x.IsComplex ? from[row + x.ImaginaryOffset] : 0;
                toPlus[positions[row]] = re + im;
                toMinus[isRealForm ? last - positions[row] : positions[row]] = re - im;
            }
        }

        for (int b = 0; b < h; b++)
        {
            double* p = plus.Column(b), pMirror = plus.Column(last - b), q = minus.Column(b), qMirror = minus.Column(last - b);
            double* even = folded.Column(b), odd = folded.Column(h + b);
            for (int a = 0, z = last; a < h; a++, z--)
            {
                even[a] = p[a] + pMirror[a] + (p[z] + pMirror[z]);
                even[h + a] = q[z] + qMirror[z] - (q[a] + qMirror[a]);
                odd[a] = q[a] - qMirror[a] + (q[z] - qMirror[z]);
                odd[h + a] = p[a] - pMirror[a] - (p[z] - pMirror[z]);
            }
        }
    }

    /// <summary>Column i is an amplitude times the table's function of (2f + 1) steps.</summary>
    private Waves NewWaves(double[] table, int count, Func<int, (int Step, double Amplitude)> describe)
    {
        var waves = new Waves(Real(frequencies, count), Real(count, frequencies));
        for (int i = 0; i < count; i++)
        {
            var (step, amplitude) = describe(i);
            int angle = (step + table.Length) % table.Length, advance = 2 * angle % table.Length;
            foreach (ref double value in Columns.Re(waves.Columns, i)[..aperture])
            {
                value = amplitude * table[angle];
                angle += angle + advance < table.Length ? advance : advance - table.Length;
            }
        }

        waves.Rows.CopyAdjointFrom(waves.Columns);
        return waves;
    }

    private MatrixView Real(int rows, int columns) => workspace.Matrix(rows, columns, complex: false);

    private void Multiply(MatrixView a, MatrixView b, double beta, MatrixView c) =>
        Product.Multiply(workspace, 1, a, Op.None, b, Op.None, beta, c);

    private void AddLower(MatrixView a, MatrixView b, MatrixView c) =>
        Product.MultiplyLower(workspace, 1, a, Op.None, b, Op.None, 1, c);

    /// <summary>Sinusoids over the positive frequencies, as the columns of one matrix and the rows of another.</summary>
    private readonly record struct Waves(MatrixView Columns, MatrixView Rows);
}
