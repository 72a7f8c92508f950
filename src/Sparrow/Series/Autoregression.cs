using System.Numerics;
using System.Runtime.CompilerServices;
using static SparrowSdp.Numerics.VectorLoops;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// Noise xₜ = Σ φᵢxₜ₋ᵢ + eₜ in an even series. Near the start a sample is predicted from the fewer samples that there are, and
/// after a gap from those on both sides of it. That is exact as long as these reach back to a run as long as the order.
/// </summary>
internal sealed class Autoregression : SeriesNoise
{
    /// <summary>A sample keeps this share of its variance however well it is predicted, which is above rounding.</summary>
    public const double LeastInnovation = 1e-14;

    /// <summary>A prediction across a gap takes at most this many samples, as each pattern of them needs a solve.</summary>
    public const int MostAcrossGap = 10;

    private readonly Sampling sampling;

    /// <summary>The filter of full order, and the samples that have too few predecessors for it, each with its own.</summary>
    private readonly Filter steady;
    private readonly List<(int Row, Filter Filter)> exceptions = [];

    /// <summary>The parts of the steady filter's weights, from lag zero on.</summary>
    private readonly double[] realWeights, imaginaryWeights;

    /// <param name="sampling">It must be even, unless there are no reflections.</param>
    /// <param name="reflections">The partial autocorrelations, each less than 1 in size.</param>
    public Autoregression(Sampling sampling, Complex[] reflections)
    {
        this.sampling = sampling;
        Reflections = reflections;
        Parameters = reflections.Length * sampling.Parts;

        // Levinson's recursion gives the predictor of each order, and the autocorrelation up to that lag.
        List<Filter> filters = [new([], 1)];
        List<Complex> correlations = [1];
        foreach (Complex reflection in reflections)
        {
            var (last, variance) = filters[^1];
            correlations.Add(Predict(last, correlations) + (reflection * variance));
            filters.Add(new(
                [.. last.Select((tap, i) => tap - (reflection * Complex.Conjugate(last[last.Length - 1 - i]))), reflection],
                variance * (1 - reflection.SquaredMagnitude())));
        }

        steady = filters[^1];
        realWeights = [steady.Scale, .. steady.Taps.Select(tap => -steady.Scale * tap.Real)];
        imaginaryWeights = [0, .. steady.Taps.Select(tap => -steady.Scale * tap.Imaginary)];
        Dictionary<string, Filter> known = [];
        for (int m = 0, run = 0, end = sampling.IsComplete || IsWhite ? reflections.Length : sampling.Count; m < end; m++)
        {
            run = m > 0 && sampling.Times[m] == sampling.Times[m - 1] + 1 ? run + 1 : 0;
            if (run < reflections.Length)
            {
                var across = run == m || run >= MostAcrossGap ? null : AcrossGap(m, correlations, known);
                exceptions.Add((m, across ?? filters[run]));
            }
        }

        LogDeterminant = ((sampling.Count - exceptions.Count) * Math.Log(steady.Variance))
            + exceptions.Sum(exception => Math.Log(exception.Filter.Variance));
    }

    public override bool IsWhite => steady.Taps.Length == 0;

    /// <summary>φ₁, φ₂, ...</summary>
    public Complex[] Coefficients => steady.Taps;

    /// <summary>The partial autocorrelations.</summary>
    public Complex[] Reflections { get; }

    /// <summary>The rows that are filtered together: four vectors, whose sums do not wait for each other.</summary>
    private static int Tile => 4 * Width;

    /// <summary>The innovation's variance over |1 − Σ φᵢexp(−jπνi)|². Missing samples spread their share evenly.</summary>
    public override double Density(double frequency) =>
        double.Lerp(1, 1 / Response(new(frequency)).Gain.SquaredMagnitude(), sampling.Fill);

    /// <summary>The steady filter turns exp(st) into g·exp(st), and t·exp(st) into (gt + g′)·exp(st).</summary>
    public override void WhitenLine(
        Pole pole, ComplexMatrix shape, ComplexMatrix? derivative, ComplexMatrix result, int column) =>
        WhitenLine(pole, shape, derivative, result, column, null);

    /// <summary>The same for an undamped line that is given at the loose rows of <see cref="Strips"/> alone.</summary>
    public void WhitenLine(
        Pole pole, ComplexMatrix shape, ComplexMatrix? derivative, ComplexMatrix result, int column, int[]? looseRows)
    {
        var x = derivative ?? shape;
        if (IsWhite || pole.Damping != 0)
        {
            Whiten(x, result, column);
            return;
        }

        var (gain, slope) = Response(pole);
        Combine(gain, x, derivative is null ? 0 : slope, shape, result, column);
        WhitenExceptions(x, result, column, looseRows);
    }

    public override void Whiten(ComplexMatrix x, ComplexMatrix result, int column)
    {
        if (IsWhite)
        {
            x.Column(0).CopyTo(result.Column(column));
            return;
        }

        for (int m = WhitenInTiles(x, result, column); m < x.Rows; m++)
        {
            result[m, column] = steady.Innovation(x, m);
        }

        WhitenExceptions(x, result, column);
    }

    /// <summary>Row m of L⁻¹ is its filter, reversed, so Lᴴ spreads each wₘ back over the rows that the filter reads.</summary>
    protected override void WhitenAdjoint(ComplexMatrix w, ComplexMatrix result, int column)
    {
        var regular = w.Times(steady.Scale);
        exceptions.ForEach(exception => regular[exception.Row, 0] = 0);
        for (int lag = 0; lag <= steady.Taps.Length; lag++)
        {
            Complex tap = lag == 0 ? 1 : -Complex.Conjugate(steady.Taps[lag - 1]);
            SplitComplex.Add(
                result.RealPart(column)[..^lag], result.ImaginaryPart(column)[..^lag],
                tap, regular.RealPart(0)[lag..], regular.ImaginaryPart(0)[lag..]);
        }

        foreach (var (m, filter) in exceptions)
        {
            Complex value = w[m, 0] * filter.Scale;
            result[m, column] += value;
            for (int i = 0; i < filter.Taps.Length; i++)
            {
                result[m - 1 - i, column] -= Complex.Conjugate(filter.Taps[i]) * value;
            }
        }
    }

    /// <summary>Writes ax + by to a column.</summary>
    [MethodImpl(Kernel)]
    private static void Combine(Complex a, ComplexMatrix x, Complex b, ComplexMatrix y, ComplexMatrix result, int column)
    {
        for (int m = 0, stride = x.Stride, start = result.Start(column); m < stride; m += Width)
        {
            Vector<double> xr = Load(x.Data, m), xi = Load(x.Data, stride + m);
            Vector<double> yr = Load(y.Data, m), yi = Load(y.Data, stride + m);
            Store(result.Data, start + m, (a.Real * xr) - (a.Imaginary * xi) + (b.Real * yr) - (b.Imaginary * yi));
            Store(result.Data, start + stride + m, (a.Real * xi) + (a.Imaginary * xr) + (b.Real * yi) + (b.Imaginary * yr));
        }
    }

    /// <summary>y[to + m] += sign·Σ weights[i]·x[from + m − i], for m up to a count of whole tiles.</summary>
    [MethodImpl(Kernel)]
    private static void Convolve(double[] weights, double sign, double[] x, int from, double[] y, int to, int count)
    {
        for (int end = from + count; from < end; from += Tile, to += Tile)
        {
            Vector<double> a = Load(y, to), b = Load(y, to + Width), c = Load(y, to + (2 * Width)), d = Load(y, to + (3 * Width));
            for (int i = 0; i < weights.Length; i++)
            {
                Vector<double> weight = new(sign * weights[i]);
                (a, b) = (Fma(weight, Load(x, from - i), a), Fma(weight, Load(x, from - i + Width), b));
                (c, d) = (Fma(weight, Load(x, from - i + (2 * Width)), c), Fma(weight, Load(x, from - i + (3 * Width)), d));
            }

            Store(y, to, a);
            Store(y, to + Width, b);
            Store(y, to + (2 * Width), c);
            Store(y, to + (3 * Width), d);
        }
    }

    private static Complex Predict(Complex[] taps, List<Complex> past)
    {
        Complex sum = 0;
        for (int i = 0; i < taps.Length; i++)
        {
            sum += taps[i] * past[past.Count - 1 - i];
        }

        return sum;
    }

    /// <summary>The best predictor of a row from the samples before it; null if rounding has made them dependent.</summary>
    /// <param name="row">The sample to predict.</param>
    /// <param name="correlations">The autocorrelation γ, which is extended as far as it is needed.</param>
    /// <param name="known">The predictors so far, by their lags.</param>
    private Filter? AcrossGap(int row, List<Complex> correlations, Dictionary<string, Filter> known)
    {
        List<int> lags = [];
        for (int run = 0; lags.Count < Math.Min(row, MostAcrossGap) && run < steady.Taps.Length;)
        {
            lags.Add((int)(sampling.Times[row] - sampling.Times[row - 1 - lags.Count]));
            run = lags.Count > 1 && lags[^1] == lags[^2] + 1 ? run + 1 : 1;
        }

        string pattern = string.Join(' ', lags);
        if (known.TryGetValue(pattern, out var filter))
        {
            return filter;
        }

        while (correlations.Count <= lags[^1])
        {
            // What has died away is zero, since subnormal numbers are slow.
            Complex next = Predict(steady.Taps, correlations);
            correlations.Add(next.SquaredMagnitude() < LeastInnovation * LeastInnovation * LeastInnovation ? 0 : next);
        }

        // The Yule-Walker equations for these lags: Σᵢ φᵢ γ(lⱼ − lᵢ) = γ(lⱼ).
        Complex Gamma(int lag) => lag >= 0 ? correlations[lag] : Complex.Conjugate(correlations[-lag]);
        using var temporaries = Temporaries.Begin();
        var solved = CholeskyFactor.InPlace(new(lags.Count, lags.Count, (i, j) => Gamma(lags[j] - lags[i])), LeastInnovation)
            ?.Divide(new(1, lags.Count, (_, j) => Gamma(lags[j])));
        if (solved is null)
        {
            return null;
        }

        Complex[] taps = Array.ConvertAll(Reals.Range(lags.Count), i => solved[0, i]);
        double left = 1 - taps.Select((tap, i) => RealDot(tap, Gamma(lags[i]))).Sum();
        return known[pattern] = new(taps, Math.Max(left, steady.Variance));
    }

    /// <summary>g = (1 − Σ φᵢexp(−si)) over the innovation's deviation, and its derivative by s = jπν.</summary>
    public (Complex Gain, Complex Slope) Response(Pole pole)
    {
        Complex gain = 1, slope = 0, step = Pole.Turn(-pole.Frequency), power = 1;
        for (int i = 1; i <= steady.Taps.Length; i++)
        {
            power *= step;
            Complex term = steady.Taps[i - 1] * power;
            gain -= term;
            slope += i * term;
        }

        return (gain * steady.Scale, slope * steady.Scale);
    }

    private void WhitenExceptions(ComplexMatrix x, ComplexMatrix result, int column, int[]? looseRows = null)
    {
        foreach (var (row, filter) in exceptions)
        {
            int m = looseRows is null ? row : Array.BinarySearch(looseRows, row);
            result[m, column] = filter.Innovation(x, m);
        }
    }

    /// <summary>Applies the steady filter to as many rows as fill whole tiles, and returns the first that is left.</summary>
    private int WhitenInTiles(ComplexMatrix x, ComplexMatrix result, int column)
    {
        int first = steady.Taps.Length, count = (x.Rows - first) / Tile * Tile, stride = x.Stride, start = result.Start(column);
        void Add(double[] weights, double sign, int from, int to) =>
            Convolve(weights, sign, x.Data, from + first, result.Data, start + to + first, count);

        result.Column(column).Clear();
        Add(realWeights, 1, 0, 0);
        if (!sampling.IsReal || x.ImaginaryPart(0).ContainsAnyExcept(0))
        {
            Add(realWeights, 1, stride, stride);
        }

        if (!sampling.IsReal)
        {
            Add(imaginaryWeights, -1, stride, 0);
            Add(imaginaryWeights, 1, 0, stride);
        }

        return first + count;
    }

    /// <summary>A predictor from the samples just before, the nearest first, and the variance of its error.</summary>
    private sealed record Filter(Complex[] Taps, double Variance)
    {
        public double Scale { get; } = 1 / Math.Sqrt(Variance);

        [MethodImpl(Kernel)]
        public Complex Innovation(ComplexMatrix x, int row)
        {
            Complex error = x[row, 0];
            for (int i = 0; i < Taps.Length; i++)
            {
                error -= Taps[i] * x[row - 1 - i, 0];
            }

            return error * Scale;
        }
    }
}
