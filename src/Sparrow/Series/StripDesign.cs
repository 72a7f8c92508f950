using System.Numerics;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// The rows of a <see cref="Design"/> that lie in <see cref="Strips"/>, never formed. At the step s of a strip that starts at τ,
/// a line exp(jπνt) is exp(jπντ)·exp(jπνs). So a sum over M rows of two lines' product is a sum over the strips times a sum over
/// the steps, each of about √M terms.
/// </summary>
internal sealed class StripDesign
{
    private readonly Strips strips;
    private readonly bool isReal;

    /// <summary>The number of lines.</summary>
    private readonly int count;

    /// <summary>The lines' phasors at the starts and at the steps; for derivatives, then the same times τ and s.</summary>
    private readonly ComplexMatrix atStarts, atSteps;

    /// <summary>The design's columns of lines and derivatives, each (α + βt)·exp(jπνt).</summary>
    private readonly List<(int Column, int Line, Complex Alpha, Complex Beta)> waves = [];

    /// <summary>Its other columns, as tables.</summary>
    private readonly List<(int Column, ComplexMatrix Table)> others = [];

    public StripDesign(Strips strips, Pole[] poles, bool hasDerivatives, bool isReal)
    {
        this.strips = strips;
        this.isReal = isReal;
        count = poles.Length;
        atStarts = Phasors(strips.StartLags, strips.Count, poles, hasDerivatives);
        atSteps = Phasors(strips.Steps, strips.Length, poles, hasDerivatives);
    }

    private bool HasDerivatives => atSteps.Columns > count;

    /// <summary>Sets a column to (α + βt) times a line.</summary>
    public void SetWave(int column, int line, Complex alpha, Complex beta) => waves.Add((column, line, alpha, beta));

    /// <summary>Sets a column to a whole series. The last that is set is the target.</summary>
    public void SetSeries(int column, ComplexMatrix series) => others.Add((column, strips.Table(series, others.Count)));

    /// <summary>Adds these rows' share of the normal equations, whose unknowns are real and imaginary parts in turn.</summary>
    public void AddTo(SymmetricMatrix gram, double[] right)
    {
        // For columns x and y, with h = Σ x̄y and b = Σ xy, Σ Re(cx)Re(dy) = Re(c̄d·h + cd·b)/2. A complex series has Re(c̄d·h).
        void Add(int i, int j, Complex h, Complex b)
        {
            if (j == others[^1].Column)
            {
                right[2 * i] += h.Real;
                right[(2 * i) + 1] += h.Imaginary;
                return;
            }

            Complex sum = isReal ? (h + b) / 2 : h, difference = isReal ? (h - b) / 2 : h;
            gram[2 * i, 2 * j] += sum.Real;
            gram[2 * i, (2 * j) + 1] -= sum.Imaginary;
            gram[(2 * i) + 1, 2 * j] += i == j ? 0 : difference.Imaginary;
            gram[(2 * i) + 1, (2 * j) + 1] += difference.Real;
        }

        SymmetricMatrix starts = atStarts.GramOfParts(atStarts.Columns), steps = atSteps.GramOfParts(atSteps.Columns);
        for (int u = 0; u < waves.Count; u++)
        {
            for (int v = u; v < waves.Count; v++)
            {
                var mirrored = isReal ? Product(starts, steps, u, v, sign: 1) : 0;
                Add(waves[u].Column, waves[v].Column, Product(starts, steps, u, v, sign: -1), mirrored);
            }
        }

        for (int n = 0; n < others.Count; n++)
        {
            var (column, table) = others[n];
            using var temporaries = Temporaries.Begin();
            var sums = table.AdjointTimes(atSteps);
            foreach (var (wave, line, alpha, beta) in waves)
            {
                Complex withTime = HasDerivatives ? Join(sums, line, count + line) + Join(sums, count + line, line) : 0;
                Complex product = (alpha * Join(sums, line, line)) + (beta * withTime);
                Add(wave, column, Complex.Conjugate(product), product);
            }

            foreach (var (earlier, itsTable) in others.Take(Math.Min(n + 1, others.Count - 1)))
            {
                Complex product = 0;
                for (int strip = 0; strip < strips.Count; strip++)
                {
                    product += ComplexMatrix.Dot(itsTable, strip, table, strip);
                }

                Add(earlier, column, product, product);
            }
        }
    }

    /// <summary>The energy that the lines and the trend leave with these coefficients. It overwrites the target.</summary>
    public double EnergyLeft(Complex[] coefficients)
    {
        // Both factors are conjugated for the product with an adjoint.
        var weights = new ComplexMatrix(strips.Count, count, (strip, k) =>
            Complex.Conjugate(coefficients[k] * waves[k].Alpha * atStarts[strip, k]));
        var left = others[^1].Table.AddProductWithAdjoint(-1, atSteps, weights);
        double energy = 0;
        for (int strip = 0; strip < strips.Count; strip++)
        {
            Span<double> re = left.RealPart(strip), im = left.ImaginaryPart(strip);
            for (int n = 0; n + 1 < others.Count; n++)
            {
                var (column, table) = others[n];
                SplitComplex.Add(re, im, -coefficients[column], table.RealPart(strip), table.ImaginaryPart(strip));
            }

            energy += Vectors.Dot(re, re) + (isReal ? 0 : Vectors.Dot(im, im));
        }

        return energy;
    }

    private static ComplexMatrix Phasors(double[] times, int rows, Pole[] poles, bool hasDerivatives)
    {
        var phasors = new ComplexMatrix(rows, (hasDerivatives ? 2 : 1) * poles.Length);
        for (int k = 0; k < poles.Length; k++)
        {
            phasors.SetPhasors(k, times, Math.PI * poles[k].Frequency);
            for (int m = 0; m < rows && hasDerivatives; m++)
            {
                phasors[m, poles.Length + k] = times[m] * phasors[m, k];
            }
        }

        return phasors;
    }

    /// <summary>Σ xy over the strips, for a column x of their sums and a column y of the phasors at their starts.</summary>
    private Complex Join(ComplexMatrix sums, int ofSteps, int ofStarts)
    {
        ReadOnlySpan<double> xr = sums.RealPart(ofSteps), xi = sums.ImaginaryPart(ofSteps);
        ReadOnlySpan<double> yr = atStarts.RealPart(ofStarts), yi = atStarts.ImaginaryPart(ofStarts);
        return new(Vectors.Dot(xr, yr) - Vectors.Dot(xi, yi), Vectors.Dot(xr, yi) + Vectors.Dot(xi, yr));
    }

    /// <summary>Σ xy for two waves, or with the sign −1, Σ x̄y, from the Gram matrices of the phasors' parts.</summary>
    private Complex Product(SymmetricMatrix starts, SymmetricMatrix steps, int first, int second, int sign)
    {
        Complex Sum(SymmetricMatrix parts, int i, int j) => new(
            parts[2 * i, 2 * j] - (sign * parts[(2 * i) + 1, (2 * j) + 1]),
            parts[2 * i, (2 * j) + 1] + (sign * parts[(2 * i) + 1, 2 * j]));

        var (_, k, alpha, beta) = waves[first];
        var (_, l, gamma, delta) = waves[second];
        (alpha, beta) = sign < 0 ? (Complex.Conjugate(alpha), Complex.Conjugate(beta)) : (alpha, beta);
        Complex a0 = Sum(starts, k, l), b0 = Sum(steps, k, l), product = alpha * gamma * a0 * b0;
        if (!HasDerivatives)
        {
            return product;
        }

        // With t = τ + s, the sums with t and t² follow from those with τ, τ², s and s².
        Complex a1 = Sum(starts, k, count + l), a2 = Sum(starts, count + k, count + l);
        Complex b1 = Sum(steps, k, count + l), b2 = Sum(steps, count + k, count + l);
        return product + (((alpha * delta) + (beta * gamma)) * ((a1 * b0) + (a0 * b1)))
            + (beta * delta * ((a2 * b0) + (2 * a1 * b1) + (a0 * b2)));
    }
}
