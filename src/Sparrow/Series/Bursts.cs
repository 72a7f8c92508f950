namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// Finds the stretches where something disturbs lines that are otherwise clean: a fade, a filter that rings at the ends, a knock.
/// No steady noise describes them, so they would be fitted by dozens of lines that cancel everywhere else.
/// </summary>
internal static class Bursts
{
    /// <summary>The residual's power is taken over blocks of this many samples, of which there must be so many.</summary>
    private const int BlockLength = 12, FewestBlocks = 8;

    /// <summary>A burst reaches this many times the median block's power, and lasts while it has so many times.</summary>
    private const double Loud = 100, Lingering = 4;

    /// <summary>If the bursts have more than this share of the lines' energy, they are the signal, as in a decay.</summary>
    private const double LargestEnergy = 0.05;

    /// <summary>More bursts than this may be periodic, and then their harmonics are lines.</summary>
    private const int MostBursts = 4;

    /// <summary>The rows in bursts, in ascending order. They are fewer than half.</summary>
    public static int[] In(LineFit fit)
    {
        int count = fit.Series.Rows, blocks = count / BlockLength;
        if (blocks < FewestBlocks || fit.Count == 0 || fit.Model.IsDamped)
        {
            return [];
        }

        int Start(int block) => (int)((long)block * count / blocks);
        IEnumerable<int> Rows(int from, int to) => Enumerable.Range(Start(from), Start(to) - Start(from));
        double[] variances = fit.Model.Sampling.VariancesOrOnes;
        double[] powers = Array.ConvertAll(Reals.Range(blocks),
            block => Rows(block, block + 1).Average(m => fit.Residual[m, 0].SquaredMagnitude() / variances[m]));
        double typical = Math.Max(Median.Of(powers), fit.Model.LeastNoise);
        List<(int From, int To)> bursts = [];
        for (int from = 0, to = 0; from < blocks; from = ++to)
        {
            while (to < blocks && powers[to] > Lingering * typical)
            {
                to++;
            }

            if (to > from && powers[from..to].Max() > Loud * typical)
            {
                bursts.Add((from, to));
            }
        }

        int[] rows = [.. bursts.SelectMany(burst => Rows(burst.From, burst.To))];
        return bursts.Count is > 0 and <= MostBursts && rows.Sum(m => fit.Residual[m, 0].SquaredMagnitude())
            < LargestEnergy * fit.Restored(Reals.Range(fit.Count)).Add(-1, fit.Residual).SquaredNorm() ? rows : [];
    }
}
