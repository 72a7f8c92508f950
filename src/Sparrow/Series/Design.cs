using System.Numerics;
using System.Runtime.CompilerServices;
using static SparrowSdp.Numerics.VectorLoops;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// The whitened columns of a least-squares fit: the lines, the trend's terms, and for a Gauss-Newton step the lines' derivatives.
/// It lives in the model's scratch memory, until the next one is made.
/// </summary>
internal sealed class Design
{
    /// <summary>Fewer lines are formed in full as fast as a series is cut into strips.</summary>
    private const int FewestInStrips = 2;

    private readonly SeriesModel model;

    /// <summary>The rows that are formed: all, or the loose ones if <see cref="inStrips"/> has the rest.</summary>
    private readonly ComplexMatrix formed, target;
    private readonly StripDesign? inStrips;
    private readonly int columns;

    /// <param name="model">The times and the kind of line.</param>
    /// <param name="noise">What whitens the columns.</param>
    /// <param name="poles">The lines.</param>
    /// <param name="terms">The number of the trend's terms.</param>
    /// <param name="target">The whitened series to fit.</param>
    /// <param name="amplitudes">
    /// If given, each line c·exp(st) has a second column c·t·exp(st), whose coefficient is a change of s = jπν − damping.
    /// </param>
    public Design(
        SeriesModel model, SeriesNoise noise, Pole[] poles, int terms, ComplexMatrix target, Complex[]? amplitudes = null)
    {
        model.Cancellation.ThrowIfCancellationRequested();
        this.model = model;
        int linear = poles.Length + terms;
        columns = linear + (amplitudes is null ? 0 : poles.Length);
        for (int k = 0; k < poles.Length; k++)
        {
            Free(k, true, !model.IsOwnMirror(poles[k]));
            if (amplitudes is not null)
            {
                Free(linear + k, model.IsDamped, !model.IsOwnMirror(poles[k]));
            }
        }

        for (int n = 0; n < terms; n++)
        {
            Free(poles.Length + n, true, !model.Sampling.IsReal);
        }

        if (poles.Length >= FewestInStrips && noise is Autoregression filter && model.Strips is { } strips)
        {
            inStrips = new(strips, poles, amplitudes is not null, model.Sampling.IsReal);
            formed = new(strips.LooseRows.Length, columns);
            this.target = new(formed.Rows, 1);
            SetInStrips(strips, filter, poles, terms, amplitudes);
            strips.CopyLoose(target, this.target, 0);
            inStrips.SetSeries(columns, target);
        }
        else
        {
            formed = model.Columns(columns);
            this.target = target;
            SetInFull(noise, poles, terms, amplitudes);
        }
    }

    /// <summary>
    /// Unknown 2i is the real part of column i's coefficient, and 2i + 1 its imaginary part. These are the ones that the model
    /// has: a real trend has no sine part, for one.
    /// </summary>
    public List<int> Unknowns { get; } = [];

    /// <summary>The two sides of the normal equations.</summary>
    public (SymmetricMatrix Gram, double[] Right) Products()
    {
        var gram = columns == 0 ? new(0) : model.Sampling.IsReal ? OfRealParts(formed, columns) : OfComplex(formed.Gram(columns));
        var right = new double[2 * columns];
        for (int i = 0; i < columns; i++)
        {
            Complex product = ComplexMatrix.Dot(formed, i, target, 0);
            (right[2 * i], right[(2 * i) + 1]) = (product.Real, product.Imaginary);
        }

        inStrips?.AddTo(gram, right);
        return (gram, right);
    }

    /// <summary>The energy that the lines and the trend leave with these coefficients. It overwrites the target.</summary>
    public double EnergyLeft(Complex[] coefficients)
    {
        for (int i = 0; i < coefficients.Length; i++)
        {
            model.Add(target, -coefficients[i], formed, i);
        }

        return target.SquaredNorm() + (inStrips?.EnergyLeft(coefficients) ?? 0);
    }

    private void Free(int column, bool hasRealPart, bool hasImaginaryPart)
    {
        Unknowns.AddRange(hasRealPart ? [2 * column] : []);
        Unknowns.AddRange(hasImaginaryPart ? [(2 * column) + 1] : []);
    }

    private void SetInFull(SeriesNoise noise, Pole[] poles, int terms, Complex[]? amplitudes)
    {
        ComplexMatrix shape = model.Scratch, derivative = model.SecondScratch;
        for (int k = 0; k < poles.Length; k++)
        {
            model.Shape(poles[k], shape);
            noise.WhitenLine(poles[k], shape, null, formed, k);
            if (amplitudes is not null)
            {
                Differentiate(shape, amplitudes[k], model.Lags, derivative);
                noise.WhitenLine(poles[k], shape, derivative, formed, poles.Length + terms + k);
            }
        }

        for (int n = 0; n < terms; n++)
        {
            model.Polynomials.Column(n).CopyTo(shape.Column(0));
            noise.Whiten(shape, formed, poles.Length + n);
        }
    }

    private void SetInStrips(Strips strips, Autoregression noise, Pole[] poles, int terms, Complex[]? amplitudes)
    {
        ComplexMatrix shape = new(formed.Rows, 1), derivative = new(formed.Rows, 1);
        for (int k = 0; k < poles.Length; k++)
        {
            var (gain, slope) = noise.Response(poles[k]);
            shape.SetPhasors(0, strips.LooseLags, Math.PI * poles[k].Frequency);
            noise.WhitenLine(poles[k], shape, null, formed, k, strips.LooseRows);
            inStrips!.SetWave(k, k, gain, 0);
            if (amplitudes is not null)
            {
                Differentiate(shape, amplitudes[k], strips.LooseLags, derivative);
                noise.WhitenLine(poles[k], shape, derivative, formed, poles.Length + terms + k, strips.LooseRows);
                inStrips.SetWave(poles.Length + terms + k, k, amplitudes[k] * slope, amplitudes[k] * gain);
            }
        }

        var whitened = model.Columns(1);
        for (int n = 0; n < terms; n++)
        {
            model.Polynomials.Column(n).CopyTo(model.Scratch.Column(0));
            noise.Whiten(model.Scratch, whitened, 0);
            strips.CopyLoose(whitened, formed, poles.Length + n);
            inStrips!.SetSeries(poles.Length + n, whitened);
        }
    }

    /// <summary>Multiplies a shape by its amplitude in place, and writes the time times that to another column.</summary>
    [MethodImpl(Kernel)]
    private static void Differentiate(ComplexMatrix shape, Complex amplitude, double[] lags, ComplexMatrix derivative)
    {
        for (int m = 0, stride = shape.Stride; m < stride; m += Width)
        {
            Vector<double> x = Load(shape.Data, m), y = Load(shape.Data, stride + m);
            Vector<double> re = (amplitude.Real * x) - (amplitude.Imaginary * y);
            Vector<double> im = (amplitude.Real * y) + (amplitude.Imaginary * x);
            Store(shape.Data, m, re);
            Store(shape.Data, stride + m, im);
            Store(derivative.Data, m, re * Load(lags, m));
            Store(derivative.Data, stride + m, im * Load(lags, m));
        }
    }

    /// <summary>Re(ca) = Re c·Re a − Im c·Im a, so the imaginary parts enter with a minus.</summary>
    private static SymmetricMatrix OfRealParts(ComplexMatrix design, int columns)
    {
        var parts = design.GramOfParts(columns);
        return new(parts.Order, (i, j) => (i + j) % 2 == 0 ? parts[i, j] : -parts[i, j]);
    }

    /// <summary>Each entry h becomes the block [Re h, −Im h; Im h, Re h].</summary>
    private static SymmetricMatrix OfComplex(ComplexMatrix h) => new(2 * h.Rows, (i, j) =>
        i % 2 == j % 2 ? h[i / 2, j / 2].Real : ((i % 2) - (j % 2)) * h[i / 2, j / 2].Imaginary);
}
