namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>Directions spread evenly over a region, in rows of one elevation, each of which knows its neighbours.</summary>
internal sealed class Mesh
{
    private readonly Region region;
    private readonly bool isRound;

    /// <summary>The index of each row's first point, and last the number of points.</summary>
    private readonly int[] starts;

    public Mesh(Region region, double spacing)
    {
        this.region = region;
        var rows = region.Rows(spacing);
        (isRound, Spacing, starts) = (region.Bounds.IsRound, spacing, new int[rows.Length + 1]);
        for (int i = 0; i < rows.Length; i++)
        {
            starts[i + 1] = starts[i] + rows[i].Length;
        }

        Locations = [.. rows.SelectMany(row => row)];
    }

    /// <summary>The longest arc between neighbours in a row, or between rows.</summary>
    public double Spacing { get; }

    public Location[] Locations { get; }

    public SpaceVector[] Directions => field ??= Array.ConvertAll(Locations, region.Direction);

    /// <summary>
    /// The points whose value is above a level and above those of their neighbours. Of equals, the first counts.
    /// </summary>
    public List<Peak> Maxima(double[] values, double level)
    {
        List<Peak> peaks = [];
        for (int row = 0; row + 1 < starts.Length; row++)
        {
            for (int i = starts[row]; i < starts[row + 1]; i++)
            {
                double share = (i - starts[row] + 0.5) / (starts[row + 1] - starts[row]);
                if (values[i] > level && Tops(values, i, row, share) && Tops(values, i, row - 1, share)
                    && Tops(values, i, row + 1, share))
                {
                    peaks.Add(new(Locations[i], values[i]));
                }
            }
        }

        return peaks;
    }

    /// <summary>The index of the point that is nearest to a location.</summary>
    public int Nearest(Location location)
    {
        var u = region.Direction(location);
        return Reals.IndexOfLargest(Array.ConvertAll(Directions, direction => -(direction - u).Length));
    }

    /// <summary>Whether a point is above the three of a row that are nearest to this share of the way along it.</summary>
    private bool Tops(double[] values, int point, int row, double share)
    {
        int count = row < 0 || row + 1 >= starts.Length ? 0 : starts[row + 1] - starts[row], nearest = (int)(share * count);
        for (int j = nearest - 1; j <= nearest + 1 && count > 0; j++)
        {
            int other = starts[row] + (isRound ? (j + count) % count : Math.Clamp(j, 0, count - 1));
            if (values[other] > values[point] || (values[other] == values[point] && other < point))
            {
                return false;
            }
        }

        return true;
    }
}
