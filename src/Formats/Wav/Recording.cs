using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Formats.Wav;

/// <summary>The samples of a WAV or SigMF recording as channels × time, from one or several tracks side by side.</summary>
internal sealed class Recording(IReadOnlyList<Track> tracks, double? sampleRate, double? centre = null) : Source
{
    public double? SampleRate => sampleRate;

    /// <summary>The frequency that the samples were mixed down from.</summary>
    public double? Centre => centre;

    /// <summary>Where the recorder dropped samples, in order: before which stored sample, and how many.</summary>
    public IReadOnlyList<(long Before, long Count)> Gaps { get; init; } = [];

    public override int Rows { get; } = tracks.Sum(track => track.Channels);

    public override int Columns { get; } = (int)tracks.Min(track => track.Length);

    public override bool IsReal => !tracks.Any(track => track.IsComplex);

    public override bool? SensorsInColumns => false;

    public override bool ChoosesItsData => true;

    private IReadOnlyList<Track> Tracks => tracks;

    /// <summary>The channels of recordings of one rate and centre, in order.</summary>
    public static Recording SideBySide(Recording[] recordings) =>
        new([.. recordings.SelectMany(recording => recording.Tracks)], recordings[0].SampleRate, recordings[0].Centre);

    public override IEnumerable<Complex[]> ReadFrames()
    {
        var values = new Complex[Limits.CheckValues(null, (long)Rows * Columns)];
        Fill(0, values);
        yield return values;
    }

    public override IReadOnlyList<Column> ReadColumns(List<string> notes)
    {
        double length = Columns + Gaps.Sum(gap => (double)gap.Count);
        Limits.CheckUnpacked(length - Columns, Columns);
        Limits.CheckValues(null, (long)(length * Rows));
        var matrix = Matrix<Complex>.Build.Dense(Rows, Columns, ReadFrames().Single());
        if (centre is { } frequency and not 0)
        {
            notes.Add($"Frequencies are counted from the recording's centre, {frequency:F0} Hz.");
        }

        return [.. matrix.ToRowArrays().Select((channel, index) => new Column(index + 1, null, WithGaps(channel)))];
    }

    public Matrix<Complex> ReadSnapshots(double frequency, int windowLength)
    {
        if (sampleRate is not { } rate || !IsReal)
        {
            throw new Refusal(null, "it holds no real waveforms of a stated rate", "Pick a signal out of it with --band");
        }

        if (Narrowband.Objection(Columns, rate, frequency, windowLength) is { } refusal)
        {
            throw refusal;
        }

        Limits.CheckValues(null, (long)Rows * Math.Max(windowLength, Narrowband.SnapshotCount(Columns, windowLength)));
        return Finite(Narrowband.Transform(Rows, Columns, frequency / rate, windowLength, Fill));
    }

    public Matrix<Complex> ReadSamples(int first, int count)
    {
        var values = new Complex[Limits.CheckValues(null, (long)Rows * count)];
        Fill(first, values);
        return Finite(Matrix<Complex>.Build.Dense(Rows, count, values));
    }

    public Matrix<Complex> ReadBand(Band band) => Finite(band.Pick(Rows, Columns, Fill));

    private static Matrix<Complex> Finite(Matrix<Complex> snapshots) =>
        snapshots.Find(value => !Complex.IsFinite(value)) is { } bad
            ? throw Refusal.Damaged($"channel {bad.Item1 + 1}", "a sample is not finite")
            : snapshots;

    private Complex[] WithGaps(Complex[] channel)
    {
        List<Complex> series = [];
        int done = 0;
        foreach (var (before, count) in Gaps)
        {
            series.AddRange(channel.AsSpan(done..(int)before));
            series.AddRange(Enumerable.Repeat<Complex>(double.NaN, (int)count));
            done = (int)before;
        }

        return Gaps.Count == 0 ? channel : [.. series, .. channel.AsSpan(done)];
    }

    private void Fill(int start, Complex[] target)
    {
        if (tracks is [var only])
        {
            only.Fill(start, target);
            return;
        }

        int first = 0, instants = target.Length / Rows;
        foreach (var track in tracks)
        {
            var own = new Complex[instants * track.Channels];
            track.Fill(start, own);
            for (int t = 0; t < instants; t++)
            {
                own.AsSpan(t * track.Channels, track.Channels).CopyTo(target.AsSpan(t * Rows + first));
            }

            first += track.Channels;
        }
    }
}
