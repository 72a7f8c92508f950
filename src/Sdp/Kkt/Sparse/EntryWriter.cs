using System.Runtime.CompilerServices;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Numerics.Sparse;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Kkt.Sparse;

/// <summary>Adds values to the entries of a <see cref="SystemPattern"/>, one after another.</summary>
/// <param name="plain">The matrix, if it holds doubles.</param>
/// <param name="extended">The matrix otherwise.</param>
/// <param name="places">The place of each entry.</param>
internal unsafe struct EntryWriter(double* plain, Extended* extended, int* places)
{
    /// <summary>The caller counts the work by the entries of the vectors, which is near enough up to this length.</summary>
    private const int LongestUnpolled = 16;

    private int* next = places;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        if (extended is null)
        {
            plain[*next++] += value;
        }
        else
        {
            extended[*next++] += new Extended(value);
        }
    }

    /// <summary>Adds some terms, each times the factor of its row.</summary>
    public void AddTerms(ReadOnlySpan<Entry> terms, ReadOnlySpan<double> factors)
    {
        // A copy can stay in registers.
        var writer = this;
        foreach (ref readonly var term in terms)
        {
            writer.Add(factors[term.Row] * term.Re);
        }

        this = writer;
    }

    /// <summary>Adds weight · aaᵀ to a triangle for each of some vectors, which lie end to end.</summary>
    /// <param name="vectors">The entries of all.</param>
    /// <param name="starts">Where each starts, and where the last one ends.</param>
    /// <param name="weights">The weight of each, apart from the sign.</param>
    /// <param name="sign">The sign of all.</param>
    public void AddSquares(double[] vectors, ReadOnlySpan<int> starts, ReadOnlySpan<double> weights, double sign)
    {
        int* place = next;
        double* values = plain;
        fixed (double* a = vectors)
        {
            for (int k = 0; k < weights.Length; k++)
            {
                double weight = sign * weights[k];
                double* first = a + starts[k], end = a + starts[k + 1];
                if (end - first > LongestUnpolled)
                {
                    Interruption.Poll((end - first) * (end - first));
                }

                if (values is null)
                {
                    place = AddExactly(first, end, weight, place);
                    continue;
                }

                for (double* j = first; j < end; j++)
                {
                    double scaled = weight * *j;
                    for (double* i = j; i < end; i++)
                    {
                        values[*place++] += scaled * *i;
                    }
                }
            }
        }

        next = place;
    }

    /// <summary>Adds the sum of such squares to one triangle. The vectors all have one length.</summary>
    public void AddSumOfSquares(double[] vectors, ReadOnlySpan<double> weights, double sign)
    {
        int n = vectors.Length / weights.Length;
        int* place = next;
        double* values = plain;
        fixed (double* first = vectors)
        {
            for (int k = 0; k < weights.Length; k++)
            {
                double* a = first + k * n;
                place = values is null ? AddExactly(a, a + n, sign * weights[k], next) : next;
                for (int j = 0; j < n && values is not null; j++)
                {
                    double scaled = sign * weights[k] * a[j];
                    for (int i = j; i < n; i++)
                    {
                        values[*place++] += scaled * a[i];
                    }
                }
            }
        }

        next = place;
    }

    /// <summary>Rounding each product would give a huge square some weight in directions where it has none.</summary>
    private readonly int* AddExactly(double* first, double* end, double weight, int* place)
    {
        for (double* j = first; j < end; j++)
        {
            var scaled = new Extended(weight) * new Extended(*j);
            for (double* i = j; i < end; i++)
            {
                extended[*place++] += scaled * new Extended(*i);
            }
        }

        return place;
    }
}
