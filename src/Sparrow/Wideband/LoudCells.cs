namespace SparrowSdp.Sparrow.Wideband;

/// <summary>The cells of one bin that take part in a vote.</summary>
/// <param name="Manifold">The bin's.</param>
/// <param name="Shapes">Each cell as a column of length 1/√M, so that |yᴴa|² is the share of its power along a.</param>
/// <param name="Weights">Each cell's share of the bin's power.</param>
internal sealed record LoudCells(Manifold Manifold, ComplexMatrix Shapes, double[] Weights)
{
    /// <summary>More cells than these add little to a vote but time.</summary>
    private const int MostCells = 3000;

    /// <summary>Beyond the first number of cells, only one in the second is loud enough to matter.</summary>
    private const int FewCells = 600, Thinning = 8;

    /// <summary>The cells that hold the largest shares of their bins, with every sensor brought to the same power.</summary>
    public static LoudCells[] Of(BandData band)
    {
        var levels = new double[band.Sensors];
        Array.ForEach(band.Bins, bin => Vectors.Add(levels, 1.0 / band.Bins.Length, bin.Data.Factor.RowPowers()));
        double[][] shares = Array.ConvertAll(band.Bins, bin => Shares(bin.Cells));
        double[] all = [.. shares.SelectMany(bin => bin)];
        all.AsSpan().Sort();
        int most = Math.Clamp(all.Length / Thinning, FewCells, MostCells);
        double least = all.Length > most ? Math.BitDecrement(all[^most]) : 0;
        return Array.ConvertAll(Reals.Range(shares.Length), f =>
        {
            // A steady tone's cells are all equally loud, so ties must not let in more.
            int[] loud = [.. Reals.Support(shares[f], Math.Max(least, 0)).Take(most)];
            var cells =
                new ComplexMatrix(band.Sensors, loud.Length, (m, n) => band.Bins[f].Cells[m, loud[n]] / Math.Sqrt(levels[m]));
            cells.ScaleColumns(n => 1 / Math.Sqrt(band.Sensors * cells.SquaredNorm(n)));
            return new LoudCells(band.Bins[f].Data.Manifold, cells, Reals.Pick(shares[f], loud));
        });
    }

    /// <summary>
    /// The mean square of the cells' powers over their squared mean, as a multiple of the 2N/(N + 1) that one steady Gaussian
    /// source gives in N windows. Several give less, and speech or a passing wave much more.
    /// </summary>
    public static double Burstiness(BandData band) =>
        band.Bins.Average(bin => Shares(bin.Cells) is var shares ? (shares.Length + 1) * Vectors.Dot(shares, shares) / 2 : 0);

    /// <summary>For each cell, the share of its power along the steering vector of a location.</summary>
    public double[] Fits(Location location)
    {
        using var temporaries = Temporaries.Begin();
        return Shapes.AdjointTimes(Manifold.Steering([location])).RowPowers();
    }

    private static double[] Shares(ComplexMatrix cells)
    {
        double total = cells.SquaredNorm();
        return Array.ConvertAll(Reals.Range(cells.Columns), n => total > 0 ? cells.SquaredNorm(n) / total : 0);
    }
}
