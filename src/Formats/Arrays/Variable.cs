namespace SparrowSdp.Formats.Arrays;

/// <summary>An entry in a file's table of contents. Nothing large is read until it is loaded.</summary>
/// <param name="Name">Empty where the format has no names.</param>
/// <param name="Kind">What it is, in a word for the user.</param>
/// <param name="Shape">Its declared sizes.</param>
internal sealed record Variable(string Name, string Kind, long[] Shape)
{
    /// <summary>Set for an array of numbers.</summary>
    public Func<NumericArray>? Load { get; init; }

    /// <summary>Set for a single struct.</summary>
    public Func<List<Variable>>? Fields { get; init; }

    public long Count => Limits.Product(Shape);

    public long Rows => Shape.Length == 0 ? 1 : Shape[0];

    public string? Place => PlaceOf(Name);

    public static string? PlaceOf(string name) => name.Length == 0 ? null : $"variable {Wording.Quote(name)}";

    public static string Describe(IEnumerable<Variable> variables) =>
        Wording.List(variables.Select(each => each.Name.Length == 0 ? each.Kind : each.ToString()).DefaultIfEmpty("nothing"));

    public static Variable Numeric(string name, long[] shape, bool isComplex, Func<NumericArray> load) =>
        new(name, isComplex ? "complex" : "real", shape) { Load = load };

    /// <summary>The struct's fields, under their dotted names; none for anything else.</summary>
    public List<Variable> Members() => Fields?.Invoke().ConvertAll(field => field with { Name = $"{Name}.{field.Name}" }) ?? [];

    public override string ToString() => $"{Wording.Quote(Name)} ({(Load is null ? "" : Wording.Shape(Shape) + " ")}{Kind})";
}
