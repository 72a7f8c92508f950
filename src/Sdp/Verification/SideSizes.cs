using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Framing;

namespace SparrowSdp.Sdp.Verification;

/// <summary>The moduli of one side of a program, primal or dual, at one point.</summary>
/// <param name="ByEquation">The coefficients of each equation.</param>
/// <param name="ByValue">The same coefficients for each unknown.</param>
/// <param name="Constants">Each equation's constant; zero for a ray.</param>
/// <param name="MayBeNoise">
/// The equations whose constant is as small as a rounding error in the units that it was given in.
/// </param>
/// <param name="Terms">Each equation's terms that have no link. The others are added to the array.</param>
/// <param name="Values">The unknowns.</param>
/// <param name="Prices">Their coefficients in the objective.</param>
/// <param name="UnpricedTerms">The objective's other terms.</param>
/// <param name="Unit">The most that an equation's size is raised to where its terms vanish.</param>
internal sealed record Side(
    Links ByEquation, Links ByValue, double[] Constants, bool[] MayBeNoise, double[] Terms, double[] Values, double[] Prices,
    double UnpricedTerms, double Unit);

/// <summary>The sizes against which the equations and the objective of one <see cref="Side"/> are judged.</summary>
internal sealed class SideSizes
{
    private readonly Side side;

    /// <param name="side">The moduli.</param>
    /// <param name="objectiveUnit">The size of an objective whose terms vanish, if no constant suggests one.</param>
    /// <param name="implied">A smaller size for it that the cones imply. It is asked only if need be.</param>
    public SideSizes(Side side, double objectiveUnit, Func<double>? implied = null)
    {
        this.side = side;
        Vectors.Add(Terms, 1, side.Constants);
        for (int i = 0; i < Terms.Length; i++)
        {
            foreach (var (j, modulus) in side.ByEquation[i])
            {
                Terms[i] += modulus * side.Values[j];
            }
        }

        var significance = new Significance(side.ByEquation, side.ByValue, Terms, side.Values);
        RaiseConstants(significance, equation => !side.MayBeNoise[equation]);
        if (LeastVisibleCost(significance) is null)
        {
            RaiseConstants(significance, equation => significance.OfEquations[equation] == 0);
        }

        ObjectiveTerms = side.UnpricedTerms + Vectors.Dot(side.Prices, side.Values);
        double? leastVisible = LeastVisibleCost(significance);
        IsObjectiveAnchored = leastVisible is not null;
        Objective = Math.Max(ObjectiveTerms, leastVisible ?? Math.Min(objectiveUnit, implied?.Invoke() ?? objectiveUnit));
        for (int j = 0; j < side.Values.Length; j++)
        {
            significance.RaiseValue(j, side.Prices[j] * side.Values[j] / Objective);
        }

        significance.Spread();

        // A tiny constant is noise only if the rest of the program gives its equation a size, and it is negligible beside that.
        RaiseConstants(
            significance, i => significance.OfEquations[i] == 0 || side.Constants[i] > Frame.Noise * Size(significance, i));
        Significances = significance.OfValues;
        Equations = new double[Terms.Length];
        for (int i = 0; i < Terms.Length; i++)
        {
            Equations[i] = Size(significance, i);
        }
    }

    /// <summary>The sum of the moduli of each equation's terms.</summary>
    public double[] Terms => side.Terms;

    /// <summary>The same, but raised where the terms vanish and nothing else would notice.</summary>
    public double[] Equations { get; }

    public double[] Values => side.Values;

    /// <summary>How much each unknown matters, from 0 to 1.</summary>
    public double[] Significances { get; }

    public double ObjectiveTerms { get; }

    /// <summary>The objective's terms, or what they would be if its unknowns were large enough to be noticed.</summary>
    public double Objective { get; }

    /// <summary>Whether some constant gives the unknowns of the objective a size.</summary>
    public bool IsObjectiveAnchored { get; }

    /// <summary>For each unknown, the size at which some equation first notices it, and infinity if none does.</summary>
    public double[] Noticeable()
    {
        var sizes = new double[side.Values.Length];
        sizes.AsSpan().Fill(double.PositiveInfinity);
        for (int j = 0; j < sizes.Length; j++)
        {
            foreach (var (i, modulus) in side.ByValue[j])
            {
                sizes[j] = Math.Min(sizes[j], Equations[i] / modulus);
            }
        }

        return sizes;
    }

    /// <summary>
    /// What the objective's terms would be if each of its unknowns had to balance the other terms of its equations, in the sense
    /// of least squares. A relative error in those equations can move the objective by that part of this.
    /// </summary>
    public double ObjectiveExposure()
    {
        double exposure = 0;
        for (int j = 0; j < Values.Length; j++)
        {
            double weighted = 0, squares = 0;
            foreach (var (i, modulus) in side.ByValue[j])
            {
                weighted += modulus * Terms[i];
                squares += modulus * modulus;
            }

            exposure += squares > 0 ? side.Prices[j] * weighted / squares : 0;
        }

        return exposure;
    }

    private void RaiseConstants(Significance significance, Predicate<int> matters)
    {
        Interruption.Poll(side.ByValue.Length);
        for (int i = 0; i < Terms.Length; i++)
        {
            significance.RaiseEquation(i, side.Constants[i] > 0 && matters(i) ? 1 : 0);
        }

        significance.Spread();
    }

    private double Size(Significance significance, int equation)
    {
        double own = Terms[equation], most = Math.Max(own, side.Unit);
        return own > 0 ? Math.Min(own / significance.OfEquations[equation], most) : most;
    }

    private double? LeastVisibleCost(Significance significance)
    {
        double least = double.PositiveInfinity;
        for (int j = 0; j < side.Values.Length; j++)
        {
            double cost = side.Prices[j] * side.Values[j];
            least = cost > 0 ? Math.Min(least, cost / significance.OfValues[j]) : least;
        }

        return double.IsFinite(least) ? least : null;
    }
}
