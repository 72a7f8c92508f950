using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Operators;

namespace SparrowSdp.Sdp.Kkt.Sparse;

/// <summary>
/// The share of a cone of vectors, which is a sum of terms ω aaᵀ: one for each row of G, and one for each part Gᵀu of the
/// scaling. A short a is multiplied out. A long one would fill the matrix, so it gets a node of its own, whose elimination gives
/// the term:
/// <code>
/// [ 0       √|ω| a  ]
/// [ √|ω| aᵀ  −sign ω ]
/// </code>
/// </summary>
internal sealed class VectorPart : ISystemPart
{
    private readonly VectorCone cone;
    private readonly Entry[] terms;
    private readonly double sign;

    // The short rows, as in PackedRows. There are none if the scaling has no diagonal.
    private readonly double[] shortValues = [];
    private readonly int[] shortStarts = [];

    // If some rows are long: their terms, and room for the root of each row's weight.
    private readonly Entry[] longTerms = [];
    private readonly double[] roots = [];

    // Gᵀu for each part, over the variables that the cone holds.
    private readonly double[] pulledBack = [];
    private readonly bool arePartsLong;

    /// <param name="terms">G.</param>
    /// <param name="lengths">The number of terms in each row.</param>
    /// <param name="cone">Has the scaling.</param>
    /// <param name="pattern">Takes the entries.</param>
    public VectorPart(Entry[] terms, int[] lengths, VectorCone cone, SystemPattern pattern)
    {
        this.terms = terms;
        this.cone = cone;
        sign = pattern.Sign(terms[0].Variable);
        if (cone.Diagonal.Length > 0)
        {
            var rows = new PackedRows(terms, lengths, pattern.LongestShort);
            (shortValues, shortStarts) = (rows.Values, rows.Starts);
            for (int row = 0; row < lengths.Length; row++)
            {
                pattern.AddTriangle(rows.Variables.AsSpan(rows[row]));
            }

            if (shortValues.Length < terms.Length)
            {
                var nodes = Array.ConvertAll(lengths, length => length > pattern.LongestShort ? pattern.AddNode(-sign) : -1);
                longTerms = EntryFilter.Keep(terms, term => nodes[term.Row] >= 0);
                roots = new double[lengths.Length];
                pattern.AddStars(longTerms, row => nodes[row]);
            }
        }

        if (cone.Weights.Length > 0)
        {
            int[] variables = ConeBlock.Variables(terms);
            pulledBack = new double[cone.Weights.Length * variables.Length];
            arePartsLong = variables.Length > pattern.LongestShort;
            foreach (double weight in arePartsLong ? cone.Weights : [])
            {
                pattern.AddStar(pattern.AddNode(-sign * weight), variables);
            }

            pattern.AddTriangle(arePartsLong ? [] : variables);
        }
    }

    public void Write(ref EntryWriter writer)
    {
        Interruption.Poll(terms.Length);
        if (shortValues.Length > 0)
        {
            writer.AddSquares(shortValues, shortStarts, cone.Diagonal, sign);
        }

        for (int row = 0; row < roots.Length; row++)
        {
            roots[row] = shortStarts[row] == shortStarts[row + 1] ? Math.Sqrt(cone.Diagonal[row]) : 0;
        }

        writer.AddTerms(longTerms, roots);
        if (pulledBack.Length > 0)
        {
            WriteParts(ref writer);
        }
    }

    private void WriteParts(ref EntryWriter writer)
    {
        var weights = cone.Weights;
        int length = pulledBack.Length / weights.Length;
        for (int k = 0; k < weights.Length; k++)
        {
            var a = pulledBack.AsSpan(k * length, length);
            Evaluation.PullBack(terms, cone.Part(k), a);
            double root = arePartsLong ? Math.Sqrt(Math.Abs(weights[k])) : 0;
            foreach (double entry in arePartsLong ? a : [])
            {
                writer.Add(root * entry);
            }
        }

        if (!arePartsLong)
        {
            writer.AddSumOfSquares(pulledBack, weights, sign);
        }
    }
}
