using System.Numerics;
using System.Runtime.CompilerServices;
using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Numerics.Sparse;

/// <summary>Solves L D Lᵀ x = b with the panels of a <see cref="SparseLdl"/>.</summary>
/// <param name="layout">Where the entries lie.</param>
/// <param name="values">The entries of L below its diagonal.</param>
/// <param name="inverses">One over each diagonal entry.</param>
internal sealed unsafe class SparseSubstitution(PanelLayout layout, double* values, double[] inverses)
{
    /// <summary>From this height, a panel works on its rows as a dense vector, unless a copy would be all the work.</summary>
    private const int Tall = 24;

    private readonly double[] permuted = new double[inverses.Length];
    private readonly double[] dense = new double[layout.Panels.Select(panel => panel.Height).DefaultIfEmpty().Max()];

    /// <summary>Overwrites b with x.</summary>
    public void Solve(Span<double> vector)
    {
        Interruption.Poll(layout.Length);
        var (order, panels) = (layout.Order, layout.Panels);
        fixed (double* x = permuted, room = dense)
        fixed (int* rows = layout.Rows)
        {
            for (int step = 0; step < order.Length; step++)
            {
                x[step] = vector[order[step]];
            }

            foreach (ref readonly var panel in panels.AsSpan())
            {
                if (IsDense(panel, rows + panel.RowStart))
                {
                    ForwardDense(panel, rows + panel.RowStart, x, room);
                }
                else
                {
                    Forward(panel, rows + panel.RowStart, x);
                }
            }

            for (int p = panels.Length - 1; p >= 0; p--)
            {
                ref readonly var panel = ref panels[p];
                if (IsDense(panel, rows + panel.RowStart))
                {
                    BackwardDense(panel, rows + panel.RowStart, x, room);
                }
                else
                {
                    Backward(panel, rows + panel.RowStart, x);
                }
            }

            for (int step = 0; step < order.Length; step++)
            {
                vector[order[step]] = x[step];
            }
        }
    }

    /// <summary>Whether the rows below a panel's own are neighbours, and so a dense vector as they lie.</summary>
    private static bool AreNeighbours(int* below, int count) => count == 0 || below[count - 1] - below[0] == count - 1;

    private static bool IsDense(in Panel panel, int* rows) =>
        panel.Height >= Tall && (panel.Width > 1 || AreNeighbours(rows + 1, panel.Height - 1));

    /// <summary>y −= factor · x. The columns are too short to repay the call of a kernel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(double* y, double factor, double* x, int count)
    {
        int i = 0;
        for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
        {
            (Vector.Load(y + i) - factor * Vector.Load(x + i)).Store(y + i);
        }

        for (; i < count; i++)
        {
            y[i] -= factor * x[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(double* a, double* b, int count)
    {
        var (even, odd, lanes, i) = (Vector<double>.Zero, Vector<double>.Zero, Vector<double>.Count, 0);
        for (; i <= count - 2 * lanes; i += 2 * lanes)
        {
            even += Vector.Load(a + i) * Vector.Load(b + i);
            odd += Vector.Load(a + i + lanes) * Vector.Load(b + i + lanes);
        }

        double sum = Vector.Sum(even + odd);
        for (; i < count; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Forward(in Panel panel, int* rows, double* x)
    {
        int height = panel.Height, width = panel.Width, first = panel.First;
        double* column = values + panel.Offset;
        for (int j = 0; j < width; j++, column += height)
        {
            double value = x[first + j] *= inverses[first + j];
            for (int i = j + 1; i < height; i++)
            {
                x[rows[i]] -= value * column[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Backward(in Panel panel, int* rows, double* x)
    {
        int height = panel.Height, first = panel.First;
        for (int j = panel.Width - 1; j >= 0; j--)
        {
            // The nearest rows were found last, so they are used last.
            double* column = values + panel.Offset + j * height;
            double sum = layout.Signs[first + j] * x[first + j];
            for (int i = height - 1; i > j; i--)
            {
                sum -= column[i] * x[rows[i]];
            }

            x[first + j] = sum * inverses[first + j];
        }
    }

    private void ForwardDense(in Panel panel, int* rows, double* x, double* room)
    {
        int width = panel.Width, count = panel.Height - width;
        double* column = values + panel.Offset, own = x + panel.First, below = Below(rows + width, count, x, room);
        for (int j = 0; j < width; j++, column += panel.Height)
        {
            double value = own[j] *= inverses[panel.First + j];
            Subtract(own + j + 1, value, column + j + 1, width - j - 1);
            Subtract(below, value, column + width, count);
        }

        for (int i = 0; i < count && below == room; i++)
        {
            x[rows[width + i]] = room[i];
        }
    }

    private void BackwardDense(in Panel panel, int* rows, double* x, double* room)
    {
        int width = panel.Width, count = panel.Height - width;
        double* own = x + panel.First, below = Below(rows + width, count, x, room);
        for (int j = width - 1; j >= 0; j--)
        {
            double* column = values + panel.Offset + j * panel.Height;
            double sum = Dot(column + width, below, count) + Dot(column + j + 1, own + j + 1, width - j - 1);
            own[j] = (layout.Signs[panel.First + j] * own[j] - sum) * inverses[panel.First + j];
        }
    }

    /// <summary>Some rows of x as a dense vector: where they lie if they are neighbours, and otherwise a copy.</summary>
    private static double* Below(int* rows, int count, double* x, double* room)
    {
        if (AreNeighbours(rows, count))
        {
            return count == 0 ? x : x + rows[0];
        }

        for (int i = 0; i < count; i++)
        {
            room[i] = x[rows[i]];
        }

        return room;
    }
}
