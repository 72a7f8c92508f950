using System.CommandLine;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats;
using SparrowSdp.Sparrow;
using SparrowSdp.Validation.Benchmarks;
using static SparrowSdp.Validation.Accuracy.AccuracyCommand;
using Source = SparrowSdp.Sparrow.Source;

namespace SparrowSdp.Validation.Accuracy;

/// <summary>Real recordings of a band, each given only its geometry, band, speed and window; and the speed off a line.</summary>
internal static class BandRecordings
{
    /// <summary>In degrees; and in decibels, how far below the true sources any other must be.</summary>
    private const double AzimuthLimit = 3, WideLimit = 5, ElevationLimit = 8, Clearance = 10;

    private const double LeastRealTimes = 10, LongestForGrid = 0.05;

    public static Command Create()
    {
        var folder = new Argument<DirectoryInfo>("recordings") { Description = "The folder with kinect/, respeaker/ and so on." };
        var speed = new Option<bool>("--speed") { Description = "Time audio and an 8×8 grid instead." };
        var command = new Command("bands", "Checks wideband directions on real recordings, beside the steered response.")
        {
            folder.AcceptExistingOnly(), speed,
        };
        command.SetAction(result => Findings.Of(findings =>
        {
            var cases = Cases(result.GetRequiredValue(folder).FullName);
            if (result.GetValue(speed))
            {
                Time(cases.First(each => each.Truth.Length == 2), findings);
                return;
            }

            Head("recording", "truth", "found", "strongest other", "steered response");
            List<bool> met = [.. cases.Select(Print)];
            findings.Check(!met.Contains(false), "every true source is found, and no other comes near it");
        }));
        return command;
    }

    private static IEnumerable<Case> Cases(string folder)
    {
        Matrix<Complex> Read(params string[] names)
        {
            using var file = DataFile.OpenChannels([.. names.Select(name => Path.Join(folder, name))]);
            return file.ReadMatrix();
        }

        DirectionOptions Plane(string name, double speed) => new()
        {
            Geometry = [.. Read($"{name}/geometry.csv").EnumerateRows().Select(row => new Position(row[0].Real, row[1].Real))],
            Speed = speed,
        };
        static DirectionOptions Line(double speed, params double[] positions) => new() { Positions = positions, Speed = speed };

        yield return new("Kinect", Read("kinect/c1.wav", "kinect/c2.wav", "kinect/c3.wav", "kinect/c4.wav"),
            new(16000) { Band = (300, 4000) }, Line(343, -0.113, 0.036, 0.076, 0.113), [(15.15, null)]);
        var (speech, circle) = (new Waveforms(16000) { Band = (1000, 4000) }, Plane("respeaker", 343));
        yield return new("one talker, 50 cm", Read("respeaker/one-talker-50cm.wav"), speech, circle, [(180, 20)]);
        yield return new("one talker, 150 cm", Read("respeaker/one-talker-150cm.wav"), speech, circle, [(180, 20)]);
        yield return new(
            "two talkers", Read("respeaker/two-talkers-50cm.wav"), speech, circle, [(180, 20), (225, 35)], WideLimit);
        var quake = new Waveforms(5) { Band = (0.1, 1.5), Window = 100 };
        yield return new("Yellowknife, cross", Read("yellowknife/cross.npy"), quake, Plane("yellowknife", 8000), [(144.4, null)]);
        yield return new("Yellowknife, east arm", Read("yellowknife/east-arm.npy"), quake,
            Line(15700, -13721, -11216, -8727, -6263, -3717, -1223, 1231, 3715, 6276), [(-54.4, null)], WideLimit);
        var (infrasound, barometers) = (new Waveforms(100) { Band = (1, 5), Window = 512 }, Plane("infrasound", 300));
        yield return new("infrasound, first", Read("infrasound/first.npy"), infrasound, barometers, [(131.8, null)]);
        yield return new("infrasound, second", Read("infrasound/second.npy"), infrasound, barometers, [(202.5, null)]);
        var room = Read("microphones.wav");
        foreach (var (group, angle) in Recordings.Loudspeaker.Index())
        {
            yield return new(
                $"room, microphones {(8 * group) + 1} to {(8 * group) + 8}", room.SubMatrix(8 * group, 8, 0, room.ColumnCount),
                new(48000), Line(343, [.. Uniform(8).Select(m => 0.03 * m)]), [(angle, null)]);
        }
    }

    private static bool Print(Case recording)
    {
        var estimate = recording.Estimate(recording.Options);
        var rival =
            recording.Estimate(recording.Options with { Method = Method.SteeredResponse, SourceCount = recording.Truth.Length });
        bool Matches(Source source, (double Angle, double? Elevation) truth) =>
            Math.Abs(Math.IEEERemainder((source.Azimuth ?? source.Angle) - truth.Angle, 360)) <= recording.Limit
            && !(Math.Abs(source.Elevation - truth.Elevation ?? 0) > ElevationLimit);
        Source[] found = [.. recording.Truth.Select(
            truth => estimate.Sources.FirstOrDefault(source => Matches(source, truth))).OfType<Source>()];
        double? ratio = estimate.Sources.Except(found).FirstOrDefault()?.Power / found.MinBy(source => source.Power)?.Power;
        double other = 10 * Math.Log10(ratio ?? double.NaN);
        bool met = found.Length == recording.Truth.Length && !(other > -Clearance) && estimate.Optimum!.IsCertified;

        static string Name(double angle, double? elevation) =>
            elevation is null ? $"{angle:0.0#}°" : $"{angle:0.0#}°, {elevation:0.0}°";
        static string Names(IEnumerable<Source> sources) =>
            string.Join("; ", sources.Select(source => Name(Math.Round(source.Azimuth ?? source.Angle, 1), source.Elevation)));
        return Row(met, recording.Name, string.Join("; ", recording.Truth.Select(truth => Name(truth.Angle, truth.Elevation))),
            Names(met ? found : estimate.Sources), other is double.NaN ? "none" : $"{other:F0} dB", Names(rival.Sources));
    }

    private static void Time(Case audio, Findings findings)
    {
        Findings.Section(
            "Speed off a line", "One thread, warm, the median of a second's runs, from samples in memory to the answer.");
        void Audio(string name, Waveforms waveforms, int length)
        {
            Matrix<Complex>[] parts = [.. Enumerable.Range(0, audio.Samples.ColumnCount / length)
                .Select(part => audio.Samples.SubMatrix(0, audio.Samples.RowCount, part * length, length))];
            double seconds = Timing.WarmMedian(
                () => Array.ForEach(parts, part => Directions.EstimateWideband([part], waveforms, audio.Options)));
            double factor = parts.Length * length / waveforms.SampleRate / seconds;
            findings.Check(factor >= LeastRealTimes, $"two talkers at 16 kHz, {name}: {factor:F1} times real time");
        }

        Audio("1 to 4 kHz", audio.Waveforms, audio.Samples.ColumnCount);
        Audio("1 to 4 kHz, as a track in seconds", audio.Waveforms, (int)audio.Waveforms.SampleRate);
        Audio("the default band", audio.Waveforms with { Band = null }, audio.Samples.ColumnCount);
        Audio("the default band, as a track in seconds", audio.Waveforms with { Band = null }, (int)audio.Waveforms.SampleRate);

        const int Side = 8, Snapshots = 100;
        Position[] grid = [.. Enumerable.Range(0, Side * Side).Select(m => new Position(m % Side, m / Side))];
        (double X, double Y)[] directions = [(0.6, 0.5), (-0.3, 0.4)];
        var steering = Matrix<Complex>.Build.Dense(grid.Length, directions.Length, (m, k) =>
            Complex.FromPolarCoordinates(1, Math.PI * ((grid[m].X * directions[k].X) + (grid[m].Y * directions[k].Y))));
        var y = (steering * Matrix<Complex>.Build.Random(directions.Length, Snapshots, seed: 1))
            + (Math.Sqrt(0.1) * Matrix<Complex>.Build.Random(grid.Length, Snapshots, seed: 2));
        double time = Timing.WarmMedian(() => Directions.Estimate(y, new() { Geometry = grid, Method = Method.Atoms }));
        findings.Check(
            time <= LongestForGrid, $"an 8×8 grid, two sources at 10 dB, 100 snapshots, told nothing: {Findings.Time(time)}");
    }

    /// <summary>
    /// A recording with each source's azimuth or angle, its elevation if known, and the error allowed in the first.
    /// </summary>
    private sealed record Case(
        string Name, Matrix<Complex> Samples, Waveforms Waveforms, DirectionOptions Options,
        (double Angle, double? Elevation)[] Truth, double Limit = AzimuthLimit)
    {
        public DirectionEstimate Estimate(DirectionOptions options) => Directions.EstimateWideband([Samples], Waveforms, options);
    }
}
