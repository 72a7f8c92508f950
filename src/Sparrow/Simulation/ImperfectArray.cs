using System.Numerics;

namespace SparrowSdp.Sparrow.Simulation;

/// <summary>
/// One trial's array, with faults of the given sizes. Each fault has a random stream of its own, so adding one changes neither
/// the others nor the signals and the noise. A fault of size zero changes no bit.
/// </summary>
internal sealed class ImperfectArray(Imperfections sizes, Neighbourhood neighbourhood, long seed, long trial)
{
    /// <summary>The purposes of the random streams. The snapshots use 0, and a study's guesses 1.</summary>
    private const int GainStream = 2, CouplingStream = 3, NoiseStream = 4, OffsetStream = 5;

    /// <summary>The coupling's amplitude falls by this factor, 10 dB, from a neighbour to the sensor beyond it.</summary>
    private const double CouplingFall = 0.31622776601683794;

    /// <summary>The low-pass filter spans this many zeros of its sinc on each side.</summary>
    private const int FilterLobes = 4;

    /// <summary>The snapshots to draw beyond those wanted, which the filter uses up.</summary>
    public int Lead => sizes.Oversampling > 1 ? 2 * (int)Math.Ceiling(FilterLobes * sizes.Oversampling) : 0;

    /// <summary>The steering vectors as the receivers see them: coupled, then scaled by each gain.</summary>
    public ComplexMatrix Distort(ComplexMatrix steering)
    {
        var seen = steering.Copy();
        var random = new RandomStream(seed, trial, CouplingStream);
        for (int apart = 1; apart <= 2 && sizes.Coupling > 0; apart++)
        {
            var leak = Turned(sizes.Coupling * Math.Pow(CouplingFall, apart - 1), random);
            foreach (var (first, second) in neighbourhood.Pairs(apart))
            {
                for (int l = 0; l < steering.Columns; l++)
                {
                    seen[second, l] += leak * steering[first, l];
                    seen[first, l] += leak * steering[second, l];
                }
            }
        }

        random = new RandomStream(seed, trial, GainStream);
        int[] sensors = Reals.Range(seen.Rows);
        return sizes is { GainError: 0, PhaseError: 0 } ? seen : seen.TimesRows(Array.ConvertAll(sensors, _ =>
        {
            // The two parts of this number are independent, and each has a variance of 1.
            var normal = Math.Sqrt(2) * random.Gaussian();
            return Complex.FromPolarCoordinates(
                Math.Pow(10, sizes.GainError * normal.Real / 20), double.DegreesToRadians(sizes.PhaseError * normal.Imaginary));
        }));
    }

    /// <summary>Makes white noise correlated and then unequal. It may overwrite the noise.</summary>
    public ComplexMatrix Colour(ComplexMatrix noise)
    {
        noise = sizes.NoiseCorrelation > 0 ? neighbourhood.Correlate(noise, sizes.NoiseCorrelation) : noise;
        var random = new RandomStream(seed, trial, NoiseStream);
        return sizes.NoiseSpread == 0 ? noise : noise.TimesRows(Array.ConvertAll(
            Reals.Range(noise.Rows), _ => (Complex)Math.Pow(10, sizes.NoiseSpread * random.Uniform(-1, 1) / 20)));
    }

    /// <summary>What the receivers put out: filtered, which leaves <see cref="Lead"/> fewer snapshots, and offset.</summary>
    public ComplexMatrix Receive(ComplexMatrix y)
    {
        var output = Lead > 0 ? Filter(y) : y;
        var random = new RandomStream(seed, trial, OffsetStream);
        for (int m = 0; m < output.Rows && sizes.Offset > 0; m++)
        {
            var offset = Turned(sizes.Offset, random);
            for (int n = 0; n < output.Columns; n++)
            {
                output[m, n] += offset;
            }
        }

        return output;
    }

    private static Complex Turned(double magnitude, RandomStream random) =>
        Complex.FromPolarCoordinates(magnitude, random.Uniform(0, 2 * Math.PI));

    /// <summary>A sinc under a Hann window, scaled so that the power stays as it is.</summary>
    private ComplexMatrix Filter(ComplexMatrix y)
    {
        double[] taps = Array.ConvertAll(Reals.Range(Lead + 1), k =>
        {
            double time = (k - (Lead / 2)) / sizes.Oversampling;
            return (time == 0 ? 1 : double.SinPi(time) / (Math.PI * time)) * Math.Pow(double.SinPi((double)k / Lead), 2);
        });
        var filtered = new ComplexMatrix(y.Rows, y.Columns - Lead);
        for (int n = 0; n < filtered.Columns; n++)
        {
            for (int k = 0; k < taps.Length; k++)
            {
                Vectors.Add(filtered.Column(n), taps[k], y.Column(n + k));
            }
        }

        return filtered.Scale(1 / Math.Sqrt(Vectors.Dot(taps, taps)));
    }
}
