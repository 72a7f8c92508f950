namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>The directions between two azimuths and two elevations, in radians. The elevations may be equal.</summary>
internal readonly record struct Patch(double From, double To, double Lowest, double Highest)
{
    public double Azimuth => (From + To) / 2;

    public double Elevation => (Lowest + Highest) / 2;

    /// <summary>Whether it goes all the way round, and so has no edge in azimuth.</summary>
    public bool IsRound => To - From >= Math.Tau;

    /// <summary>The radius of its widest circle of latitude.</summary>
    public double Radius => Math.Cos(Math.Clamp(0, Lowest, Highest));

    /// <summary>The part of it within these distances of a direction.</summary>
    public Patch Around(double azimuth, double elevation, double sideways, double upwards) => new(
        IsRound ? azimuth - sideways : Math.Max(azimuth - sideways, From),
        IsRound ? azimuth + sideways : Math.Min(azimuth + sideways, To),
        Math.Max(elevation - upwards, Lowest),
        Math.Min(elevation + upwards, Highest));

    /// <summary>Rows of patches that cover this one, from the lowest up. No side is longer than the given arc.</summary>
    public Patch[][] Tiles(double side)
    {
        var rows = new Patch[Math.Max((int)Math.Ceiling((Highest - Lowest) / side), 1)][];
        for (int i = 0; i < rows.Length; i++)
        {
            var row = Row(i, rows.Length);
            rows[i] = new Patch[Math.Max((int)Math.Ceiling((To - From) * row.Radius / side), 1)];
            for (int j = 0; j < rows[i].Length; j++)
            {
                rows[i][j] = row.Column(j, rows[i].Length);
            }
        }

        return rows;
    }

    /// <summary>Adds its halves, or its quarters if neither side is much the longer.</summary>
    public void Split(List<Patch> parts)
    {
        double width = (To - From) * Radius, height = Highest - Lowest;
        int rows = 2 * height > width ? 2 : 1, columns = 2 * width > height ? 2 : 1;
        for (int i = 0; i < rows * columns; i++)
        {
            parts.Add(Row(i / columns, rows).Column(i % columns, columns));
        }
    }

    private Patch Row(int i, int count) =>
        new(From, To, double.Lerp(Lowest, Highest, (double)i / count), double.Lerp(Lowest, Highest, (i + 1.0) / count));

    private Patch Column(int j, int count) =>
        new(double.Lerp(From, To, (double)j / count), double.Lerp(From, To, (j + 1.0) / count), Lowest, Highest);
}
