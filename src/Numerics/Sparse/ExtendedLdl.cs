using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Numerics.Sparse;

/// <summary>
/// The factorisation of <see cref="SparseLdl"/> in <see cref="Extended"/> numbers, for a matrix whose condition is beyond
/// doubles. No kernel works on those, so each column simply updates the later ones. The columns hold L D, with unit L.
/// </summary>
internal sealed unsafe class ExtendedLdl(PanelLayout layout, Workspace workspace)
{
    // For each step: one over its pivot, or zero if it was skipped; and room for a solution.
    private readonly Extended[] inverses = new Extended[layout.Order.Length], permuted = new Extended[layout.Order.Length];

    // The place of each row of the panel in hand, in the panel that it is updating.
    private readonly int[] places = new int[layout.Order.Length];

    /// <summary>The entries, at the places that the layout gives.</summary>
    public Extended* Values { get; } = (Extended*)workspace.Allocate(2L * layout.Length);

    public void Clear() => new Span<Extended>(Values, layout.Length).Clear();

    /// <summary>Factorises in place. Returns how many pivots were skipped for not being finite.</summary>
    /// <param name="leastPivots">For each node, the least size of its pivot. One of the wrong sign is turned.</param>
    public int Factor(ReadOnlySpan<double> leastPivots)
    {
        foreach (var panel in layout.Panels)
        {
            var rows = layout.Rows.AsSpan(panel.RowStart, panel.Height);
            for (int k = 0, target = -1; k < panel.Height; k++)
            {
                Interruption.Poll((long)panel.Width * (panel.Height - k));
                if (layout.PanelOf[rows[k]] != target)
                {
                    FindPlaces(rows, k, layout.Panels[target = layout.PanelOf[rows[k]]]);
                }

                var later = Column(layout.Panels[target], places[k]);
                for (int j = 0; j < Math.Min(k, panel.Width); j++)
                {
                    var column = Column(panel, j);
                    var factor = -column[k] * inverses[panel.First + j];
                    for (int i = factor.High == 0 ? panel.Height : k; i < panel.Height; i++)
                    {
                        later[places[i]] += factor * column[i];
                    }
                }

                if (k < panel.Width)
                {
                    inverses[rows[k]] = Inverse(later[k], layout.Signs[rows[k]], leastPivots[layout.Order[rows[k]]]);
                }
            }
        }

        return inverses.Count(inverse => inverse.High == 0);
    }

    /// <summary>Overwrites b with x.</summary>
    public void Solve(Span<double> vector)
    {
        Interruption.Poll(layout.Length);
        var x = permuted;
        for (int step = 0; step < x.Length; step++)
        {
            x[step] = new(vector[layout.Order[step]]);
        }

        foreach (var panel in layout.Panels)
        {
            var rows = layout.Rows.AsSpan(panel.RowStart, panel.Height);
            for (int j = 0; j < panel.Width; j++)
            {
                var column = Column(panel, j);
                var factor = -x[rows[j]] * inverses[rows[j]];
                for (int i = j + 1; i < rows.Length; i++)
                {
                    x[rows[i]] += factor * column[i];
                }
            }
        }

        for (int step = x.Length - 1; step >= 0; step--)
        {
            var panel = layout.Panels[layout.PanelOf[step]];
            var rows = layout.Rows.AsSpan(panel.RowStart, panel.Height);
            var column = Column(panel, step - panel.First);
            var sum = x[step];
            for (int i = step - panel.First + 1; i < rows.Length; i++)
            {
                sum += -column[i] * x[rows[i]];
            }

            x[step] = sum * inverses[step];
            vector[layout.Order[step]] = x[step].High + x[step].Low;
        }
    }

    private static Extended Inverse(Extended pivot, double sign, double least)
    {
        pivot = sign * pivot.High >= least ? pivot : new(sign * Math.Max(least, Math.Abs(pivot.High)));
        return double.IsNormal(pivot.High) ? pivot.Inverse() : default;
    }

    private Extended* Column(in Panel panel, int j) => Values + panel.Offset + j * panel.Height;

    private void FindPlaces(ReadOnlySpan<int> rows, int first, in Panel target)
    {
        var its = layout.Rows.AsSpan(target.RowStart, target.Height);
        for (int i = first, place = 0; i < rows.Length; i++)
        {
            place += its[place] == rows[i] ? 0 : its[place..].BinarySearch(rows[i]);
            places[i] = place++;
        }
    }
}
