using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Modeling;

/// <summary>The rule for functions: in a convex expression, convex ones have positive weights and concave ones negative.</summary>
internal static class Convexity
{
    public static List<Variable> FunctionsIn(Affine expression)
    {
        List<Variable> functions = [];
        foreach (var term in expression.Terms)
        {
            if (term.Variable?.Function is not null)
            {
                functions.Add(term.Variable);
            }
        }

        return functions;
    }

    /// <summary>Refuses rows that are not all convex, or not all concave, saying where each kind of function belongs.</summary>
    public static void Require(
        bool wantsConvex, List<Entry> rows, List<Variable> functions, Numbering numbering, string ruleForConvex, string ruleForConcave)
    {
        if (functions.Count == 0)
        {
            return;
        }

        var byIndex = functions.Distinct().ToDictionary(numbering.StartOf, variable => variable.Function!);
        foreach (var entry in rows)
        {
            if (byIndex.TryGetValue(entry.Variable, out var function) && (entry.Re > 0) != (function.IsConvex == wantsConvex))
            {
                var (curvature, rule) = function.IsConvex ? ("convex", ruleForConvex) : ("concave", ruleForConcave);
                throw new ArgumentException($"The problem would not be convex: {function.Name} is {curvature}, so with a positive weight it {rule}.");
            }
        }
    }
}
