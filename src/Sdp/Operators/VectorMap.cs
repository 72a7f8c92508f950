using System.Runtime.InteropServices;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Operators;

/// <summary>
/// The affine map g + G(w) of all cones of vectors together, and its adjoint. A program may have a million such cones, so their
/// entries are kept in one list, each with its place in the flat vector. Where a variable fills many rows in a run, those entries
/// are a dense vector.
/// </summary>
internal sealed unsafe class VectorMap
{
    /// <summary>From this length, a run repays the call of a vector kernel.</summary>
    private const int ShortestRun = 24;

    private readonly List<Scattered> scattered = [];
    private readonly List<Run> runs = [];
    private readonly List<Scattered> leadingConstants = [], remainingConstants = [];

    /// <param name="block">A cone of vectors.</param>
    /// <param name="offset">Where it starts in the flat vector.</param>
    /// <param name="isLeading">Whether its constants count as leading in <see cref="DotConstant"/>.</param>
    public void Add(ConeBlock block, int offset, bool isLeading)
    {
        var terms = block.Terms;
        Interruption.Poll(terms.Length);
        foreach (ref readonly var entry in block.Constant.AsSpan())
        {
            (isLeading ? leadingConstants : remainingConstants).Add(new Scattered(offset + entry.Row, Entry.Constant, entry.Re));
        }

        for (int start = 0, end; start < terms.Length; start = end)
        {
            end = start + 1;
            while (end < terms.Length && terms[end].Variable == terms[start].Variable && terms[end].Row == terms[end - 1].Row + 1)
            {
                end++;
            }

            var values = end - start >= ShortestRun ? new double[end - start] : null;
            for (int i = start; i < end; i++)
            {
                if (values is null)
                {
                    scattered.Add(new Scattered(offset + terms[i].Row, terms[i].Variable, terms[i].Re));
                }
                else
                {
                    values[i - start] = terms[i].Re;
                }
            }

            if (values is not null)
            {
                runs.Add(new Run(offset + terms[start].Row, terms[start].Variable, values));
            }
        }
    }

    /// <summary>target += G(w) + gτ.</summary>
    public void AddImage(ReadOnlySpan<double> w, double tau, Flat target)
    {
        double* to = target.Start;
        foreach (var (place, variable, value) in Of(scattered))
        {
            to[place] += value * w[variable];
        }

        foreach (var (place, variable, values) in runs)
        {
            Vectors.Add(new Span<double>(to + place, values.Length), w[variable], values);
        }

        foreach (var constants in tau == 0 ? [] : (ReadOnlySpan<List<Scattered>>)[leadingConstants, remainingConstants])
        {
            foreach (var (place, _, value) in Of(constants))
            {
                to[place] += value * tau;
            }
        }
    }

    /// <summary>target += G*(source).</summary>
    public void AddAdjoint(Flat source, Span<double> target)
    {
        double* from = source.Start;
        foreach (var (place, variable, value) in Of(scattered))
        {
            target[variable] += value * from[place];
        }

        foreach (var (place, variable, values) in runs)
        {
            target[variable] += Vectors.Dot(values, new Span<double>(from + place, values.Length));
        }
    }

    /// <summary>⟨g, source⟩, apart for the leading cones and the rest.</summary>
    public (double Leading, double Remaining) DotConstant(Flat source) =>
        (Dot(leadingConstants, source.Start), Dot(remainingConstants, source.Start));

    private static ReadOnlySpan<Scattered> Of(List<Scattered> list) => CollectionsMarshal.AsSpan(list);

    private static double Dot(List<Scattered> constants, double* source)
    {
        double sum = 0;
        foreach (var (place, _, value) in Of(constants))
        {
            sum += value * source[place];
        }

        return sum;
    }

    private readonly record struct Scattered(int Place, int Variable, double Value);

    private readonly record struct Run(int Place, int Variable, double[] Values);
}
