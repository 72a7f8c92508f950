using SparrowSdp.Formats.Arrays;

namespace SparrowSdp.Formats.SeDuMi;

/// <summary>SeDuMi's struct K: the sizes of the parts of x in their order, and lists (from 0) of what is complex.</summary>
internal sealed record ConeDescription(
    int Free, int Linear, int[] Quadratic, int[] Rotated, int[] Semidefinite, int[] ComplexX, int[] ComplexBlocks, int[] ComplexY)
{
    /// <summary>Leaves room for the imaginary parts that lengthen a cone.</summary>
    private const int Largest = int.MaxValue - Limits.Cones;

    private static readonly string[] Known = ["f", "l", "q", "r", "s", "xcomplex", "scomplex", "ycomplex"];

    /// <summary>The length of the part of x before the semidefinite blocks.</summary>
    public long VectorLength => (long)Free + Linear + Quadratic.Concat(Rotated).Sum(size => (long)size);

    /// <summary>The length of x; a double, which no declared size can make wrap around.</summary>
    public double Length => VectorLength + Semidefinite.Sum(order => (double)order * order);

    public static ConeDescription Nonnegative(long length) => new(0, Limits.CheckValues(null, length), [], [], [], [], [], []);

    public static ConeDescription Read(Variable cone)
    {
        if (cone.Fields is null)
        {
            throw new Refusal(cone.Place, "it is not a struct", "Give it the fields f, l, q, r and s that the problem needs");
        }

        var fields = new Dictionary<string, (Variable Field, int[] Values)>();
        foreach (var field in cone.Members())
        {
            string name = field.Name[(cone.Name.Length + 1)..];
            if (Known.Contains(name))
            {
                fields[name] = (field, PositiveValues(field));
            }
            else if (field.Load is not null && field.Load().ReadEntries(field.Rows).Any())
            {
                throw new Refusal(field.Place, "SeDuMi has no such cone", $"Keep to the fields {Wording.List(Known)}");
            }
        }

        int[] Values(string name, Func<int[], bool> isValid, string rule) =>
            !fields.TryGetValue(name, out var found) ? []
            : isValid(found.Values) ? found.Values
            : throw new Refusal(found.Field.Place, "its values are not valid", rule);
        int[] Sizes(string name) => fields.GetValueOrDefault(name).Values ?? [];
        int Count(string name) => Values(name, values => values.Length <= 1, "Give one number").Sum();
        int[] Indices(string name, long most) =>
        [
            .. Values(name, values => values.All(index => index <= most), $"Give indices up to {most}")
                .Select(index => index - 1).Distinct().Order(),
        ];

        int[] rotated = Values("r", sizes => sizes.All(size => size >= 2), "Give each rotated cone at least 2 entries");
        var sizes = new ConeDescription(Count("f"), Count("l"), Sizes("q"), rotated, Sizes("s"), [], [], []);
        return sizes with
        {
            ComplexX = Indices("xcomplex", sizes.VectorLength),
            ComplexBlocks = Indices("scomplex", sizes.Semidefinite.Length),
            ComplexY = Indices("ycomplex", int.MaxValue),
        };
    }

    /// <summary>Zeros stand for "none", so they drop out.</summary>
    private static int[] PositiveValues(Variable field)
    {
        if (field.Load is null || field.Count > Limits.Cones)
        {
            throw new Refusal(field.Place, $"it is not a list of at most {Limits.Cones} numbers", "Give a numeric vector");
        }

        return [.. field.Load().ReadEntries(field.Rows).Select(entry =>
            entry.Value is { Imaginary: 0, Real: >= 1 and <= Largest and var size } && double.IsInteger(size)
                ? (int)size
                : throw new Refusal(
                    field.Place, $"it holds {Wording.Number(entry.Value.Real)}", $"Give whole numbers from 0 to {Largest}"))];
    }
}
