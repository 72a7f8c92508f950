namespace SparrowSdp.Sparrow;

/// <summary>The sizes past which a call is refused, so that none runs for hours or exhausts memory.</summary>
internal static class Limits
{
    public const int Sensors = 1 << 18;

    /// <summary>Sensors in a plane or in space, where the work grows with the number of their pairs.</summary>
    public const int SensorsOffLine = 1024;

    /// <summary>Patches of a fraction of a beam that a search for directions in space starts from.</summary>
    private const int Tiles = 1 << 20;

    /// <summary>Multiplications in one search of those directions.</summary>
    private const double ScanWork = 1e12;

    /// <summary>Sensors times snapshots.</summary>
    public const int Samples = 1 << 26;

    /// <summary>The smaller of sensors and snapshots, which is the rank of R.</summary>
    public const int Rank = 1024;

    /// <summary>The distance between the outermost sensors, in half wavelengths.</summary>
    public const int Aperture = 1 << 18;

    /// <summary>Powers are squares of samples, and must stay well inside the range of a double.</summary>
    public const double LargestSample = 1e140;

    public const int GridSize = 1_000_000;

    /// <summary>The order of T in a semidefinite program.</summary>
    public const int Toeplitz = 512;

    /// <summary>Snapshots, in a semidefinite program with a row for each.</summary>
    public const int SnapshotsInProgram = 1000;

    /// <summary>
    /// Entries of the noise-free signal in atomic norm minimisation, each of which adds two rows to the Newton system.
    /// </summary>
    public const int SignalEntries = 2048;

    /// <summary>Atoms in a gridless solution. A solve that needs more stops, uncertified.</summary>
    public const int Atoms = 1024;

    /// <summary>Atoms times sensors, likewise.</summary>
    public const int AtomEntries = 1 << 24;

    /// <summary>Steering vectors in a maximum-likelihood fit.</summary>
    public const int Sources = 128;

    /// <summary>Their square times the sensors, though the second number of them is always allowed.</summary>
    public const int FitWork = 1 << 26, SourcesOnAnyArray = 32;

    public static void CheckBeams(double tiles)
    {
        if (!(tiles <= Tiles))
        {
            throw Require.Refusal($"The array is so many wavelengths wide that the search would start from {tiles:G3} ",
                $"directions; the limit is {Tiles}. Check the positions' unit, or give the elevation.");
        }
    }

    public static void CheckScan(double work)
    {
        if (!(work <= ScanWork))
        {
            throw Require.Refusal($"The array has so many beams and pairs of sensors that one search would take ",
                $"minutes. Check the positions' unit; or give the elevation, or for a band fewer or lower frequencies.");
        }
    }

    public static void CheckShape(int sensors, int snapshots)
    {
        if (sensors == 0 || snapshots == 0)
        {
            throw Require.Refusal($"There are no samples.");
        }

        if (sensors == 1)
        {
            throw Require.Refusal($"There is only one sensor (row); a direction needs at least two.");
        }

        if (sensors > Sensors || (long)sensors * snapshots > Samples || Math.Min(sensors, snapshots) > Rank)
        {
            throw Require.Refusal($"{sensors} sensors by {snapshots} snapshots is past the limits: {Sensors} sensors, ",
                $"{Samples} samples in all, and {Rank} for the smaller of the two numbers. Use a part of the data.");
        }
    }
}
