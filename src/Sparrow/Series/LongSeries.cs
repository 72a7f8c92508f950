using System.Numerics;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// The analysis of an even series too long to fit in one piece, in memory that does not grow with it. One stretch gives the
/// noise, the certificate and the first lines. Passes over all the blocks then add the lines that the stretch missed, and find
/// each frequency from the turning of its phase from block to block. The trend and the slowest lines come from block means.
/// </summary>
internal sealed class LongSeries
{
    /// <summary>Lines of fewer cycles than this in a block are left to its trend, and found in the slow part.</summary>
    private const double SlowCycles = 2.5;

    /// <summary>A pass may add lines or move them, and the last must do neither.</summary>
    private const int MostPasses = 4;

    /// <summary>
    /// In bins of a block. A line that is off by less loses under 1e-6 of its power there, and needs no new pass.
    /// </summary>
    private const double Settled = 5e-4;

    /// <summary>In bins of a block: the main lobe of Hann's window, within which a peak belongs to a known line.</summary>
    private const double MainLobe = 2;

    /// <summary>The noise round a bin is the median of so many each way.</summary>
    private const int FloorReach = 40;

    /// <summary>A line is unsteady if its track scatters this many times more than noise explains, and by over 5%.</summary>
    private const double ExcessScatter = 4, VisibleScatter = 0.05;

    /// <summary>One bin of a block, in half cycles a step.</summary>
    private const double Bin = 2.0 / Tracks.BlockLength;

    private readonly Samples samples;
    private readonly (int First, int Last) extent;
    private readonly Request request;

    private LongSeries(Samples samples, (int, int) extent, Request request)
    {
        this.samples = samples;
        this.extent = extent;
        this.request = request;
    }

    public static Findings Analyse(Samples samples, int first, int last, Request request) => request.IsDamped
        ? throw Require.Refusal($"Damped lines are fitted to at most {Limits.Sensors} samples. Choose a span where they are.")
        : new LongSeries(samples, (first, last), request).Run();

    private Findings Run()
    {
        var free = request with { LineCount = null, Progress = done => request.Progress?.Invoke(done / (MostPasses + 1)) };
        var stretch = WholeSeries.Analyse(samples, Stretch(), free);
        var model = stretch.Fit.Model;
        Require.InRange(request.LineCount ?? 1, 1, model.MostLines, "For this series, the number of lines");
        Pole[] poles = Array.FindAll(stretch.Fit.Poles, pole => Math.Abs(pole.Frequency) > SlowCycles * Bin);
        for (int pass = 1; ; pass++)
        {
            var tracks = new Tracks(samples, extent, poles, model.LeastNoise * stretch.Scale * stretch.Scale,
                done => request.Progress?.Invoke((pass + done) / (MostPasses + 1)), request.Cancellation);
            if (tracks.Blocks.Count < 2)
            {
                throw TooSparse();
            }

            Line[] lines = [.. poles.Select((pole, k) => Follow(tracks, model, pole, k))];
            Pole[] kept = [.. lines.Where(line => line.IsSignificant).Select(line => line.Pole)];
            Pole[] missed = [.. Missed(tracks, stretch.Fit, poles).Take(model.Affordable - kept.Length + 1)];
            bool isCutOff = stretch.IsCutOff || kept.Length + missed.Length > model.Affordable;
            bool hasMoved = lines.Zip(poles).Any(
                pair => pair.First.IsSteady && pair.First.IsSignificant
                    && model.Distance(pair.First.Pole, pair.Second) > Settled * Bin);
            missed = pass < MostPasses - 1 ? [.. missed.Take(model.Affordable - kept.Length)] : [];
            if (pass == MostPasses || (missed.Length == 0 && !hasMoved))
            {
                return Report(stretch, tracks, lines, isCutOff);
            }

            poles = [.. kept, .. missed];
        }
    }

    /// <summary>
    /// The samples of the stretch whose steps from one to the next are of median size: not silence, and not a bang.
    /// </summary>
    private int[] Stretch()
    {
        const int Tried = 9, Probes = 1024, Stride = Tracks.BlockLength / Probes;
        var stretches = Enumerable.Range(0, Tried)
            .Select(i => extent.First + (int)((long)i * (extent.Last + 1 - extent.First - Tracks.BlockLength) / (Tried - 1)))
            .Select(start => samples.Present(start, start + Tracks.BlockLength).ToArray()).ToList();
        int fullest = stretches.Max(indices => indices.Length);
        var ordered = stretches.Where(indices => 2 * indices.Length > fullest).OrderBy(indices => Enumerable
            .Range(0, indices.Length / Stride)
            .Sum(i => (samples.Value(indices[(i * Stride) + 1]) - samples.Value(indices[i * Stride])).Magnitude))
            .ToList();
        return fullest >= Probes ? ordered[ordered.Count / 2] : throw TooSparse();
    }

    private static ArgumentException TooSparse() =>
        Require.Refusal($"A series of over {Limits.Sensors} samples must have most of them. Choose a shorter span.");

    /// <summary>The mean height of the residual's periodogram round one of its bins, from the median.</summary>
    private static double Floor(Tracks tracks, int bin)
    {
        Span<double> round = stackalloc double[(2 * FloorReach) + 1];
        for (int i = 0; i < round.Length; i++)
        {
            round[i] = tracks.Power[(bin + i - FloorReach) & (Tracks.BlockLength - 1)];
        }

        // The median of a sum of n exponential variables is n − 1/3.
        return Median.InPlace(round) / (tracks.Blocks.Count - (1 / 3.0));
    }

    /// <summary>The steady line that fits a track best. A line that is off by δ has amplitudes that turn as exp(jπδt).</summary>
    private Line Follow(Tracks tracks, SeriesModel model, Pole pole, int k)
    {
        var blocks = tracks.Blocks;
        double count = blocks.Sum(block => (double)block.Count), centre = blocks.Sum(block => block.Count * block.Time) / count;
        double spread = blocks.Sum(block => block.Count * Math.Pow(block.Time - centre, 2)) / count;
        Complex Mean(double shift) => blocks.Aggregate(Complex.Zero,
            (sum, block) => sum + (block.Count * block.Amplitudes[k] * Pole.Turn(-shift * block.Time))) / count;

        // A grid of four points to the peak's half width finds it, and parabolas through ever closer points find its top.
        double step = 0.5 / (extent.Last - extent.First);
        int reach = model.IsOwnMirror(pole) ? 0 : (int)(Bin / 2 / step);
        double shift = step * Enumerable.Range(-reach, (2 * reach) + 1).MaxBy(i => Mean(i * step).Magnitude);
        for (int round = 0; round < 4 && reach > 0; round++, step /= 8)
        {
            double before = Mean(shift - step).Magnitude, after = Mean(shift + step).Magnitude;
            double bend = (2 * Mean(shift).Magnitude) - before - after;
            shift += bend > 0 ? step * Math.Clamp((after - before) / (2 * bend), -1, 1) : 0;
        }

        // The noise is what the periodogram shows round the line, or what the track scatters by if that is clearly more.
        Complex amplitude = Mean(shift);
        double copies = samples.IsReal ? 4 : 1, power = amplitude.SquaredMagnitude();
        double floor = Math.Max(Floor(tracks, (int)Math.Round(pole.Frequency / Bin)), tracks.LeastNoise);
        double scatter = blocks.Sum(block => block.Count * (block.Amplitudes[k] - (amplitude * Pole.Turn(shift * block.Time)))
            .SquaredMagnitude()) / copies / (blocks.Count - 1.5);
        bool isScattered = scatter > ExcessScatter * floor;
        double noise = Math.Max(isScattered ? scatter : floor, request.NoisePower ?? 0), gain = count * power / copies / noise;
        double price = model.Price(pole) + Math.Log(blocks.Count);
        return new(pole with { Frequency = pole.Frequency + shift }, amplitude, new(1 / Math.Sqrt(2 * gain * spread) / Math.PI))
        {
            RelativeError = 1 / Math.Sqrt(2 * gain),
            IsSteady = !isScattered || copies * scatter * blocks.Count / count < VisibleScatter * VisibleScatter * power,
            IsSignificant = count * power / copies > price * Math.Max(floor, request.NoisePower ?? 0),
        };
    }

    /// <summary>The peaks that stand out of the mean periodogram of the residuals, the clearest first.</summary>
    private IEnumerable<Pole> Missed(Tracks tracks, LineFit stretch, Pole[] known)
    {
        // Noise randomises the errors of rounding to a step. Without it, they may gather in one line.
        var model = stretch.Model;
        double least = stretch.IsExact || model.Step == 0 ? tracks.LeastNoise * Tracks.BlockLength : 0;

        // By Chernoff's bound, a mean of n exponential variables exceeds x with a chance under exp(−n(x − 1 − ln x)).
        const int Mask = Tracks.BlockLength - 1;
        double[] power = tracks.Power;
        int n = tracks.Blocks.Count;
        List<(Pole Pole, double Height)> peaks = [];
        for (int i = samples.IsReal ? 1 : -Tracks.BlockLength / 2; i < Tracks.BlockLength / 2; i++)
        {
            double before = power[(i - 1) & Mask], top = power[i & Mask], after = power[(i + 1) & Mask];
            if (top > before && top >= after && Math.Abs(i) > SlowCycles + MainLobe && top > n * least
                && top / n / Floor(tracks, i) is > 1 and var x && n * (x - 1 - Math.Log(x)) > model.Price(new(i * Bin)))
            {
                // Under Hann's window, the logarithm of a peak is nearly a parabola.
                double offset = Math.Log(after / before) / (2 * Math.Log(top * top / before / after));
                peaks.Add((new((i + (double.IsFinite(offset) ? offset : 0)) * Bin), x));
            }
        }

        return peaks.Where(peak => Array.TrueForAll(known, pole => model.Distance(pole, peak.Pole) > MainLobe * Bin))
            .OrderByDescending(peak => request.Band.Holds(peak.Pole.Frequency)).ThenByDescending(peak => peak.Height)
            .Select(peak => peak.Pole);
    }

    private Findings Report(Findings stretch, Tracks tracks, Line[] fast, bool isCutOff)
    {
        // A mean of D samples stands for the time at their middle, and takes sin(x)/x off a line, with x = πνD/2.
        int d = tracks.SlowStep;
        var means = tracks.Slow();
        double start = extent.First + ((d - 1) / 2.0), cut = SlowCycles * Bin * d;

        // The means no longer show the step, but the lines of rounding without noise are still in them.
        double step = stretch.Fit.IsExact ? stretch.Fit.Model.Step * stretch.Scale : 0;
        var slow = WholeSeries.Analyse(
            means, [.. means.Present()], new(new(-cut, cut), false, null, null, null, request.Cancellation) { Step = step });
        var slowLines = slow.Lines.Select(line => (Line: line, Half: line.Pole.Frequency / 2, Frequency: line.Pole.Frequency / d))
            .Select(at => at.Line with
            {
                Pole = new(at.Frequency),
                Errors = new(at.Line.Errors.Frequency / d),
                Amplitude = at.Line.Amplitude * Pole.Turn(-at.Frequency * start) * Math.PI * at.Half / double.SinPi(at.Half),
            });

        Line[] all =
            [.. fast.Where(line => line.IsSignificant).Concat(slowLines).OrderByDescending(line => line.Amplitude.Magnitude)];
        Line[] shown = [.. all.Where(line => request.Band.Holds(line.Pole.Frequency)).Take(request.LineCount ?? all.Length)];
        int count = tracks.Blocks.Sum(block => block.Count);
        double[] powers = [.. tracks.Blocks.Select(block => block.Energy / block.Count)];
        double left = (tracks.Blocks.Sum(block => block.Energy) / count)
            + (all.Except(shown).Sum(line => line.Amplitude.SquaredMagnitude()) / (samples.IsReal ? 2 : 1));
        var loudest = tracks.Blocks[Reals.IndexOfLargest(powers)];
        return stretch with
        {
            Lines = shown,
            Trend = slow.Trend,
            Extent = (start + (d * slow.Extent.First), start + (d * slow.Extent.Last)),
            Mean = slow.Mean,
            NoisePower = request.NoisePower ?? Math.Max(left, Problem.QuietestNoise * stretch.Scale * stretch.Scale),
            Count = count,
            Spikes = [.. tracks.Spikes],
            Bursts = [],
            Candidate = null,
            IsCutOff = isCutOff && request.LineCount is null,
            Loudest = powers.Max() > Steadiness.LoudPart * Math.Max(Median.Of(powers), tracks.LeastNoise)
                ? (loudest.Time - (loudest.Count / 2), loudest.Time + (loudest.Count / 2))
                : null,
        };
    }
}
