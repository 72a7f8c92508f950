namespace SparrowSdp.Sparrow.Studies;

/// <summary>The Hungarian method, by shortest augmenting paths (R. Jonker and A. Volgenant, 1987).</summary>
internal static class Assignment
{
    /// <summary>The row for each column, each row once, that makes the sum of the costs least.</summary>
    public static int[] Cheapest(int count, Func<int, int, double> cost)
    {
        // The prices keep cost − rowPrice − columnPrice at least zero, and at zero for the pairs made so far.
        // Each row enters through an extra column, and displaces others along the cheapest path to a free one.
        double[] rowPrices = new double[count], columnPrices = new double[count + 1];
        int[] rowOf = [.. Enumerable.Repeat(-1, count + 1)], cameFrom = new int[count];
        for (int row = 0; row < count; row++)
        {
            double[] slack = [.. Enumerable.Repeat(double.PositiveInfinity, count)];
            List<int> reached = [], open = [.. Enumerable.Range(0, count)];
            int column = count;
            for (rowOf[count] = row; rowOf[column] >= 0; open.Remove(column))
            {
                reached.Add(column);
                foreach (int next in open)
                {
                    double reduced = cost(rowOf[column], next) - rowPrices[rowOf[column]] - columnPrices[next];
                    (slack[next], cameFrom[next]) = reduced < slack[next] ? (reduced, column) : (slack[next], cameFrom[next]);
                }

                column = open.MinBy(next => slack[next]);
                double step = slack[column];
                reached.ForEach(j => rowPrices[rowOf[j]] += step);
                reached.ForEach(j => columnPrices[j] -= step);
                open.ForEach(j => slack[j] -= step);
            }

            for (; column != count; column = cameFrom[column])
            {
                rowOf[column] = rowOf[cameFrom[column]];
            }
        }

        return rowOf[..count];
    }
}
