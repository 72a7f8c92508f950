using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Simulation;
using SparrowSdp.Sparrow.Tests.Manifolds;

namespace SparrowSdp.Sparrow.Tests.Wideband;

/// <summary>Real waveforms at 8000 samples a second, of plane waves at 340 m/s that are delayed exactly.</summary>
internal sealed class Sound(Position[] geometry, int seed = 1, int length = 8192)
{
    public const double Rate = 8000, Speed = 340;

    private readonly RandomStream random = new(seed, 0);

    /// <summary>The positive frequencies at each sensor.</summary>
    private readonly Complex[][] spectra = [.. geometry.Select(_ => new Complex[length])];

    public DirectionOptions Options => new() { Geometry = geometry, Speed = Speed };

    /// <summary>Adds white noise of this mean square, as a wave.</summary>
    public Sound Hiss((double, double) direction, double power = 1) => Add(direction, _ => Math.Sqrt(power) * Normal());

    /// <summary>Adds bursts of noise in one of every so many turns.</summary>
    public Sound Talker((double, double) direction, int turn, int turns) =>
        Add(direction, t => t / 300 % turns == turn ? Math.Exp(Math.Sin(t / 300 / turns)) * Normal() : 0);

    public Sound Tone((double, double) direction, int cycles) => Add(direction, t => double.CosPi(2.0 * cycles * t / length));

    /// <summary>Adds hiss of this power in all, from directions spread evenly over the sphere.</summary>
    public Sound Diffuse(double power)
    {
        const int Waves = 60;
        const double GoldenAngle = 137.508;
        for (int i = 0; i < Waves; i++)
        {
            Hiss((i * GoldenAngle, double.RadiansToDegrees(Math.Asin(((2.0 * i) + 1 - Waves) / Waves))), power / Waves);
        }

        return this;
    }

    /// <summary>The samples with white noise of this mean square at each sensor.</summary>
    public Matrix<Complex> Record(double noise)
    {
        Complex[][] heard = [.. spectra.Select(spectrum => spectrum.ToArray())];
        Array.ForEach(heard, row => Fourier.Inverse(row, FourierOptions.Matlab));
        return Matrix<Complex>.Build.Dense(heard.Length, length, (m, t) => heard[m][t].Real + (Math.Sqrt(noise) * Normal()));
    }

    public DirectionEstimate Estimate(double noise, DirectionOptions? options = null) =>
        Directions.EstimateWideband([Record(noise)], new(Rate) { Band = (500, 3000), Window = 128 }, options ?? Options);

    private double Normal() => Math.Sqrt(2) * random.Gaussian().Real;

    private Sound Add((double, double) direction, Func<int, double> signal)
    {
        Complex[] spectrum = [.. Enumerable.Range(0, length).Select(t => (Complex)signal(t))];
        Fourier.Forward(spectrum, FourierOptions.Matlab);
        for (int m = 0; m < geometry.Length; m++)
        {
            double lead = Arrays.Lead(geometry[m], direction) / Speed * Rate / length;
            for (int k = 0; k < length / 2; k++)
            {
                spectra[m][k] += spectrum[k] * Complex.FromPolarCoordinates(2, Math.Tau * lead * k);
            }
        }

        return this;
    }
}
