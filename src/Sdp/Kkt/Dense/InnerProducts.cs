using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Kkt.Dense;

/// <summary>
/// Takes the inner products of many sparse coefficients with a Hermitian matrix, of which the lower triangle is read. The time
/// goes in reading the coefficients, so each real or imaginary part that is not zero is kept as just a weight and a place.
/// </summary>
internal sealed unsafe class InnerProducts
{
    private readonly int[] starts, places;
    private readonly double[] weights;

    /// <param name="coefficients">The entries of each coefficient.</param>
    /// <param name="layout">A matrix laid out in memory like those to come.</param>
    public InnerProducts(ArraySegment<Entry>[] coefficients, in MatrixView layout)
    {
        int parts = coefficients.Sum(run => CountParts(run)), next = 0;
        starts = new int[coefficients.Length + 1];
        places = new int[parts];
        weights = new double[parts];
        for (int i = 0; i < coefficients.Length; starts[++i] = next)
        {
            foreach (ref readonly var entry in coefficients[i].AsSpan())
            {
                long place = entry.Column + (long)entry.Row * layout.Stride;
                Keep(entry.Weight * entry.Re, place);
                Keep(-entry.Weight * entry.Im, place + layout.ImaginaryOffset);
            }
        }

        void Keep(double weight, long place)
        {
            if (weight != 0)
            {
                weights[next] = weight;
                places[next] = checked((int)place);
                next++;
            }
        }
    }

    /// <summary>Sets the sums from index <paramref name="first"/> on.</summary>
    public void Compute(in MatrixView matrix, int first, Span<double> sums)
    {
        double* values = matrix.Re;
        fixed (double* weight = weights)
        fixed (int* place = places)
        {
            for (int i = first; i < sums.Length; i++)
            {
                // Separate sums, so that an addition need not wait for the one before it.
                double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
                nint e = starts[i], end = starts[i + 1];
                for (; e + 4 <= end; e += 4)
                {
                    s0 += weight[e] * values[place[e]];
                    s1 += weight[e + 1] * values[place[e + 1]];
                    s2 += weight[e + 2] * values[place[e + 2]];
                    s3 += weight[e + 3] * values[place[e + 3]];
                }

                for (; e < end; e++)
                {
                    s0 += weight[e] * values[place[e]];
                }

                sums[i] = s0 + s1 + (s2 + s3);
            }
        }
    }

    private static int CountParts(ReadOnlySpan<Entry> entries)
    {
        int count = 0;
        foreach (ref readonly var entry in entries)
        {
            count += (entry.Re != 0 ? 1 : 0) + (entry.Im != 0 ? 1 : 0);
        }

        return count;
    }
}
