using System.Numerics;

namespace SparrowSdp.Sparrow.Wideband;

/// <summary>
/// What is kept of a recording of any length: each bin's summed yyᴴ, and the cells of evenly spaced windows.
/// </summary>
/// <param name="bins">The number of bins.</param>
/// <param name="sensors">The number of sensors.</param>
/// <param name="phasesOnly">Whether the sums take each cell at unit modulus, which is the phase transform.</param>
internal sealed class BandSpectra(int bins, int sensors, bool phasesOnly)
{
    /// <summary>The cells that are kept, 64 MB, though never those of fewer than so many windows.</summary>
    private const int MostCells = 1 << 22, FewestWindows = 16;

    /// <summary>This many windows are summed in one product.</summary>
    private const int Batch = 64;

    private readonly List<Complex[]> waiting = [];
    private readonly ComplexMatrix[] sums = [.. Enumerable.Range(0, bins).Select(_ => new ComplexMatrix(sensors, sensors))];
    private int stride = 1;

    public int Windows { get; private set; }

    /// <summary>Each bin's summed power at all sensors, before any phase transform.</summary>
    public double[] Powers { get; } = new double[bins];

    /// <summary>Windows' cells, bin by bin with the sensors innermost: all windows, or every second, fourth, ...</summary>
    public List<Complex[]> Kept { get; private set; } = [];

    public void Add(Complex[] cells)
    {
        if (Windows++ % stride == 0)
        {
            Kept.Add(cells);
        }

        if (Kept.Count > Math.Max(MostCells / cells.Length, FewestWindows))
        {
            (Kept, stride) = ([.. Kept.Where((_, i) => i % 2 == 0)], 2 * stride);
        }

        waiting.Add(cells);
        if (waiting.Count == Batch)
        {
            Sums();
        }
    }

    /// <summary>Σyyᴴ for each bin, over all windows so far.</summary>
    public ComplexMatrix[] Sums()
    {
        for (int f = 0; f < bins && waiting.Count > 0; f++)
        {
            using var temporaries = Temporaries.Begin();
            var y = new ComplexMatrix(sensors, waiting.Count, (m, n) => waiting[n][(f * sensors) + m]);
            Powers[f] += y.SquaredNorm();
            y = phasesOnly ? y.Phases() : y;
            sums[f].AddProductWithAdjoint(1, y, y);
        }

        waiting.Clear();
        return sums;
    }
}
