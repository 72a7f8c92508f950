using System.Numerics;
using static SparrowSdp.Formats.Arrays.Variable;

namespace SparrowSdp.Formats.Arrays;

/// <summary>The variable chosen from a file, seen as frames × rows × columns.</summary>
internal sealed class ArraySource : Source
{
    private const string ChooseOne = "Choose one with --variable";

    private readonly NumericArray array;

    private ArraySource(Variable variable)
    {
        long[] shape = variable.Shape.Length > 3 ? Array.FindAll(variable.Shape, size => size != 1) : variable.Shape;
        if (variable.Count == 0 || shape.Length > 3 || shape is [> int.MaxValue, _, _])
        {
            throw new Refusal(
                variable.Place,
                $"the {Wording.Shape(variable.Shape)} array is {(variable.Count == 0 ? "empty" : "no matrix or batch")}",
                "Save sensors x snapshots, or frames x sensors x snapshots");
        }

        IsBatch = shape.Length == 3;
        FrameCount = IsBatch ? (int)shape[0] : 1;
        long[] frame = IsBatch ? shape[1..] : shape;
        int count = Limits.CheckValues(variable.Place, Limits.Product(frame));
        Rows = frame.Length == 0 ? 1 : (int)frame[0];
        Columns = count / Rows;
        Variable = variable.Name.Length == 0 ? null : variable.Name;
        array = variable.Load!();
    }

    public override int Rows { get; }

    public override int Columns { get; }

    public override int FrameCount { get; }

    public override bool IsBatch { get; }

    public override bool IsReal => !array.IsComplex;

    public override string? Variable { get; }

    public static ArraySource Choose(List<Variable> variables, string? wanted, List<string> notes)
    {
        var chosen = wanted is null ? OnlyMatrix(variables) : Find(variables, wanted);
        if (chosen.Load is null)
        {
            throw NoNumbers(chosen.Place, [chosen]);
        }

        if (wanted is null && variables.Count > 1)
        {
            notes.Add($"The only matrix is {chosen}; left out: {Describe(variables.Except([chosen]))}.");
        }

        return new ArraySource(chosen);
    }

    public override IEnumerable<Complex[]> ReadFrames() => array.ReadFrames(FrameCount, Rows, Columns);

    /// <summary>Scalars, such as a sample rate saved beside the data, do not compete with a matrix.</summary>
    private static Variable OnlyMatrix(List<Variable> variables)
    {
        var numeric = variables.FindAll(variable => variable.Load is not null);
        var matrices = numeric.FindAll(variable => variable.Count > 1);
        var candidates = matrices.Count > 0 ? matrices : numeric;
        return candidates.Count switch
        {
            0 => throw NoNumbers(null, variables),
            1 => candidates[0],
            _ => throw new Refusal(null, $"it holds several arrays: {Describe(candidates)}", ChooseOne),
        };
    }

    private static Variable Find(List<Variable> variables, string wanted)
    {
        bool Contains(Variable outer) =>
            outer.Fields is not null && wanted.StartsWith(outer.Name + ".", StringComparison.Ordinal);
        while (!variables.Exists(variable => variable.Name == wanted) && variables.FindLast(Contains) is { } outer)
        {
            variables = outer.Members();
        }

        // Of two variables with one name, MATLAB loads the later.
        return variables.FindLast(variable => variable.Name == wanted)
            ?? throw new Refusal(null, $"there is no variable {Wording.Quote(wanted)} among {Describe(variables)}", ChooseOne);
    }

    private static Refusal NoNumbers(string? place, List<Variable> variables)
    {
        var fields = variables.Find(variable => variable.Fields is not null)?.Members() ?? [];
        return fields.Count > 0
            ? new Refusal(place, $"there is no matrix here, but a struct with the fields {Describe(fields)}", ChooseOne)
            : new Refusal(
                place, $"there is no array of numbers, only {Describe(variables)}", "Save the data as a plain numeric array");
    }
}
