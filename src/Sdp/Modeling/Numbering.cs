using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Modeling;

/// <summary>The place in x of each variable's unknowns.</summary>
/// <param name="model">The model whose variables may be numbered, or null for any.</param>
internal sealed class Numbering(Model? model)
{
    private readonly Dictionary<Variable, int> starts = [];

    /// <summary>The length of x.</summary>
    public int Count { get; private set; }

    /// <summary>Where a variable's unknowns start, which is settled when it is first seen.</summary>
    public int StartOf(Variable variable)
    {
        if (!starts.TryGetValue(variable, out int start))
        {
            RequireOwn(variable);
            (starts[variable], start, Count) = (Count, Count, checked(Count + variable.Count));
        }

        return start;
    }

    /// <summary>The index that entries carry for one unknown of a term.</summary>
    public static int IndexOf(int start, in Cell cell) => start == Entry.Constant ? start : start + cell.Scalar;

    /// <summary>The start of a term's variable, or <see cref="Entry.Constant"/>.</summary>
    public int StartOf(Term term) => term.Variable is null ? Entry.Constant : StartOf(term.Variable);

    /// <summary>A variable's stretch of x. One that came after x was found is zero.</summary>
    public ReadOnlyMemory<double> Slice(Variable variable, double[] x)
    {
        RequireOwn(variable);
        return starts.TryGetValue(variable, out int start) && start < x.Length ? x.AsMemory(start, variable.Count) : new double[variable.Count];
    }

    private void RequireOwn(Variable variable)
    {
        if (model is not null && variable.Owner is not null && variable.Owner != model)
        {
            throw new ArgumentException("The expression holds a variable of another model.");
        }
    }
}
