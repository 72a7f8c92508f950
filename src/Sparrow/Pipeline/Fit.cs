namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>What a method returns: T = Σ sₖ a(νₖ)a(νₖ)ᴴ + floor·I, on the scale of the normalised data, in any order.</summary>
/// <param name="Frequencies">The νₖ.</param>
/// <param name="Magnitudes">The sₖ, all positive. A rival gives powers.</param>
/// <param name="Iterations">The iterations taken.</param>
/// <param name="Floor">The multiple of the identity.</param>
internal sealed record Fit(double[] Frequencies, double[] Magnitudes, int Iterations = 0, double Floor = 0)
{
    public int Count => Frequencies.Length;

    /// <summary>The grid points whose magnitude is positive.</summary>
    public static Fit OnGrid(double[] grid, double[] magnitudes, int iterations) => new Fit(grid, magnitudes, iterations).Above(0);

    /// <summary>The atoms whose magnitude exceeds a level.</summary>
    public Fit Above(double level)
    {
        var (frequencies, magnitudes, count) = (new double[Count], new double[Count], 0);
        for (int k = 0; k < Count; k++)
        {
            if (Magnitudes[k] > level)
            {
                (frequencies[count], magnitudes[count]) = (Frequencies[k], Magnitudes[k]);
                count++;
            }
        }

        return count == Count ? this : this with { Frequencies = frequencies[..count], Magnitudes = magnitudes[..count] };
    }

    /// <summary>The largest atoms, in descending order.</summary>
    public Fit Largest(int count = int.MaxValue)
    {
        var (frequencies, magnitudes) = ((double[])Frequencies.Clone(), (double[])Magnitudes.Clone());
        magnitudes.AsSpan().Sort(frequencies.AsSpan());
        frequencies.AsSpan().Reverse();
        magnitudes.AsSpan().Reverse();
        count = Math.Min(count, Count);
        return this with { Frequencies = frequencies[..count], Magnitudes = magnitudes[..count] };
    }
}
