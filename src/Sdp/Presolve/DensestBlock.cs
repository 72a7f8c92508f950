namespace SparrowSdp.Sdp.Presolve;

/// <summary>Finds the principal block of a cone in which owned coordinates most outnumber the others.</summary>
internal static class DensestBlock
{
    /// <summary>The block's rows, and its owned coordinates less its others. A cone of vectors is taken whole.</summary>
    public static (bool[] Rows, long Gain) Find(Cone cone, List<Owner> owners)
    {
        var rows = new bool[cone.Size];
        rows.AsSpan().Fill(true);
        long gain = 2L * owners.Count - cone.Dimension;
        return cone.IsMatrix && owners.Count < cone.Dimension ? Peel(cone, owners, rows, gain) : (rows, gain);
    }

    /// <summary>Takes away the row with the fewest owned coordinates, again and again, and keeps the best block seen.</summary>
    private static (bool[] Rows, long Gain) Peel(Cone cone, List<Owner> owners, bool[] rows, long gain)
    {
        int n = cone.Size;
        var owned = new byte[n * n];
        int[] degree = new int[n], removed = new int[n];
        foreach (var (_, _, (row, column, _), _) in owners)
        {
            owned[row + column * n] = ++owned[column + row * n];
            degree[row]++;
            degree[column] += row == column ? 0 : 1;
        }

        (long bestGain, int bestCount) = (gain, 0);
        for (int count = 0; count < n - 2; count++)
        {
            int worst = -1;
            for (int row = 0; row < n; row++)
            {
                worst = rows[row] && (worst < 0 || degree[row] < degree[worst]) ? row : worst;
            }

            gain -= 2L * degree[worst] - (1 + (cone.IsComplex ? 2 : 1) * (n - count - 1));
            rows[removed[count] = worst] = false;
            for (int row = 0; row < n; row++)
            {
                degree[row] -= owned[row + worst * n];
            }

            (bestGain, bestCount) = gain > bestGain ? (gain, count + 1) : (bestGain, bestCount);
        }

        rows.AsSpan().Fill(true);
        foreach (int row in removed.AsSpan(0, bestCount))
        {
            rows[row] = false;
        }

        return (rows, bestGain);
    }
}
