using SparrowSdp.Formats;
using SparrowSdp.Sparrow;
using static SparrowSdp.Validation.Accuracy.AccuracyCommand;

namespace SparrowSdp.Validation.Accuracy;

/// <summary>Real measurements with known answers, estimated with no option but the array's geometry.</summary>
internal static class Recordings
{
    /// <summary>The loudspeaker's direction from each group of eight microphones.</summary>
    public static readonly double[] Loudspeaker = [-0.5, -15.4, -28.4, -38.9];

    public static bool Print(string folder)
    {
        Head("recording", "truth", "found");
        return Radar(Path.Join(folder, "radar.csv")) & Room(Path.Join(folder, "microphones.wav"));
    }

    private static bool Radar(string path)
    {
        using var file = DataFile.Open(path);
        double[] found = [.. Directions.Estimate(file.ReadMatrix()).Sources.Take(2).Select(source => source.Angle).Order()];
        bool met = found.Length == 2 && Math.Abs(found[0]) <= 0.3 && Math.Abs(found[1] - 7) <= 0.3;
        return Row(met, "radar, two strongest", "0°, 7°", string.Join(", ", found.Select(angle => $"{angle:F2}°")));
    }

    private static bool Room(string path)
    {
        const double Frequency = 4000, Spacing = 0.03, Speed = 343;
        using var file = DataFile.Open(path);
        var (snapshots, met) = (file.ReadSnapshots(Frequency), true);
        var positions = Units.HalfWavelengths([.. Uniform(8).Select(m => m * Spacing)], Units.Wavelength(Frequency, Speed));
        for (int group = 0; group < Loudspeaker.Length; group++)
        {
            var estimate =
                Directions.Estimate(snapshots.SubMatrix(8 * group, 8, 0, snapshots.ColumnCount), new() { Positions = positions });
            double angle = estimate.Sources[0].Angle;
            met &= Row(Math.Abs(angle - Loudspeaker[group]) <= 2.5,
                $"microphones {(8 * group) + 1} to {(8 * group) + 8}", $"{Loudspeaker[group]:F1}°", $"{angle:F1}°");
        }

        return met;
    }
}
