using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>The Cholesky factor of the Gram matrix AᵀA of some equilibrated vectors, less those whose pivots vanish.</summary>
internal sealed class GramFactor
{
    /// <summary>A combination of vectors is zero if it is this small beside its weights.</summary>
    private const double VanishingCombination = 1e-11;

    /// <summary>The relative pivots below which a vector is skipped: the first, each cut, and rounding level.</summary>
    private const double FirstVanishing = 1e-7, VanishingCut = 1000, LastVanishing = 1e-14;

    /// <summary>A contradiction under this part of the tolerance would not stop a point from passing as optimal.</summary>
    private const double ShareOfTolerance = 0.1;

    /// <summary>Each pass of equilibration halves the decades between entries, and each of refinement gains digits.</summary>
    private const int ScalingPasses = 6, RefiningPasses = 3;

    private readonly Entry[] entries;
    private readonly double[] scales;
    private readonly int coordinates;
    private readonly GramMatrix? gram;

    /// <param name="group">Entries whose Variable is the vector and whose Row is the coordinate.</param>
    /// <param name="workspace">Holds the factor.</param>
    /// <param name="limits">Bounds its size.</param>
    public GramFactor(Entry[] group, Workspace workspace, Limits limits)
    {
        Dictionary<int, int> vectorIndex = [], coordinateIndex = [];
        entries = EntrySort.Normalize(Array.ConvertAll(
            group, entry => new Entry(Index(vectorIndex, entry.Variable), Index(coordinateIndex, entry.Row), 0, entry.Re)));
        Members = [.. vectorIndex.OrderBy(pair => pair.Value).Select(pair => pair.Key)];
        coordinates = coordinateIndex.Count;
        scales = Equilibrate();

        int n = Members.Length;
        gram = GramMatrix.Of(entries, n, coordinates, workspace, limits);
        Skipped = new bool[n];
        var squares = new double[n];
        Array.ForEach(entries, entry => squares[entry.Variable] += entry.Re * entry.Re);

        // A pivot is the square of an angle, so it cannot tell dependent from nearly dependent. A null vector can.
        for (double vanishing = FirstVanishing; vanishing > LastVanishing && !HasDependents; vanishing /= VanishingCut)
        {
            if (gram is null || gram.Factor(Array.ConvertAll(squares, square => vanishing * square), Skipped) == 0)
            {
                break;
            }

            // The weights are arbitrary, and unlike each other so that no errors cancel.
            HasDependents = IsNull(Complete([.. Enumerable.Range(0, n).Select(i => 1.5 + Math.Sin(i * i + 1.0))]));
        }
    }

    /// <summary>The caller's number of each vector.</summary>
    public int[] Members { get; }

    public bool[] Skipped { get; }

    /// <summary>Whether some vectors were skipped, and those are combinations of the rest to rounding.</summary>
    public bool HasDependents { get; }

    /// <summary>Weights v with Av = 0 and tᵀv &lt; 0, or null if t is in the range of Aᵀ to the tolerance.</summary>
    public double[]? Contradiction(double[] targets, double tolerance)
    {
        double[] t = [.. Members.Select((vector, i) => targets[vector] * scales[i])], fit = [.. t];
        gram!.Solve(fit);
        var v = Complete([.. Transposed(Times(fit)).Select((reached, i) => reached - t[i])]);
        bool contradicts = -Vectors.Dot(t, v) > ShareOfTolerance * tolerance * Vectors.MaxAbs(t) * Vectors.MaxAbs(v);
        return contradicts ? [.. v.Select((weight, i) => weight * scales[i])] : null;
    }

    private static int Index(Dictionary<int, int> indices, int key)
    {
        Interruption.Poll(1);
        return indices.TryGetValue(key, out int index) ? index : indices[key] = indices.Count;
    }

    private double[] Equilibrate()
    {
        double[] total = Vectors.Ones(Members.Length);
        double[] byVector = new double[total.Length], byCoordinate = new double[coordinates];
        for (int pass = 0; pass < ScalingPasses; pass++)
        {
            Interruption.Poll(entries.Length);
            byVector.AsSpan().Clear();
            byCoordinate.AsSpan().Clear();
            foreach (ref readonly var entry in entries.AsSpan())
            {
                byVector[entry.Variable] = double.MaxNative(byVector[entry.Variable], Math.Abs(entry.Re));
                byCoordinate[entry.Row] = double.MaxNative(byCoordinate[entry.Row], Math.Abs(entry.Re));
            }

            ToInverseRoots(byVector);
            ToInverseRoots(byCoordinate);
            foreach (ref var entry in entries.AsSpan())
            {
                entry = entry with { Re = entry.Re * byVector[entry.Variable] * byCoordinate[entry.Row] };
            }

            for (int i = 0; i < total.Length; i++)
            {
                total[i] *= byVector[i];
            }
        }

        return total;

        static void ToInverseRoots(Span<double> sizes)
        {
            foreach (ref double size in sizes)
            {
                size = 1 / Math.Sqrt(size);
            }
        }
    }

    /// <summary>The v of least ‖Av‖ that has the given weights on the skipped vectors.</summary>
    private double[] Complete(double[] weights)
    {
        double[] v = [.. weights.Select((weight, i) => Skipped[i] ? weight : 0)];
        for (int pass = 0; pass < RefiningPasses; pass++)
        {
            var correction = Transposed(Times(v));
            gram!.Solve(correction);
            Vectors.Add(v, -1, correction);
        }

        return v;
    }

    private bool IsNull(double[] v) => Vectors.MaxAbs(Times(v)) <= VanishingCombination * Vectors.MaxAbs(v);

    private double[] Times(double[] v)
    {
        Interruption.Poll(entries.Length);
        var result = new double[coordinates];
        Array.ForEach(entries, entry => result[entry.Row] += entry.Re * v[entry.Variable]);
        return result;
    }

    private double[] Transposed(double[] u)
    {
        Interruption.Poll(entries.Length);
        var result = new double[Members.Length];
        Array.ForEach(entries, entry => result[entry.Variable] += entry.Re * u[entry.Row]);
        return result;
    }
}
