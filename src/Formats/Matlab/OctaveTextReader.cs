using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using SparrowSdp.Formats.Arrays;
using SparrowSdp.Formats.Binary;
using SparrowSdp.Formats.Text;

namespace SparrowSdp.Formats.Matlab;

/// <summary>Reads what Octave's plain <c>save</c> writes, even under the name .mat: text, with "# key: value" above each array.</summary>
internal static class OctaveTextReader
{
    private const int Deepest = 32;

    private static readonly Dialect Blanks = new(' ', '.');

    public static bool Recognises(string text) =>
        text.StartsWith("# ", StringComparison.Ordinal)
        && TextDecoder.Lines(text).Take(3).Select(line => Keyword(line)?.Key).ToList() is ["name", "type", ..] or [_, "name", "type"];

    public static List<Variable> List(string text)
    {
        Queue<Section> sections = [];
        Section? current = null;
        foreach (var line in TextDecoder.Lines(text))
        {
            if (Keyword(line) is ("name", var name))
            {
                sections.Enqueue(current = new Section(name));
                Limits.CheckVariables(sections.Count);
            }
            else if (Keyword(line) is var (key, value))
            {
                current?.Keywords.TryAdd(key, value);
            }
            else if (line.HasContent)
            {
                current?.Lines.Add(line);
            }
        }

        return Variables(sections, long.MaxValue, 0);
    }

    private static (string Key, string Value)? Keyword(Line line) =>
        line.Text.Span is ['#', ' ', .. var rest] && rest.IndexOf(':') is > 0 and var colon
            ? (rest[..colon].ToString(), rest[(colon + 1)..].Trim().ToString())
            : null;

    /// <summary>The members of a struct or a cell simply follow it, so they are told apart by counting.</summary>
    private static List<Variable> Variables(Queue<Section> sections, long count, int depth)
    {
        if (depth > Deepest)
        {
            throw new Refusal(null, $"its structs and cells are nested more than {Deepest} deep", "Save the matrix by itself");
        }

        List<Variable> variables = [];
        while (variables.Count < count && sections.TryDequeue(out var section))
        {
            string type = section.Keywords.GetValueOrDefault("type", "").Replace("global ", "", StringComparison.Ordinal);
            long members = type switch { "scalar struct" or "struct" => section.Size("length"), "cell" => Limits.Product(section.Shape()), _ => 0 };
            var fields = Variables(sections, members, depth + 1);
            variables.Add(type.Split(' ') switch
            {
                ["scalar", "struct"] => new Variable(section.Name, "struct", []) { Fields = () => fields },
                not ["permutation", ..] and [.., "matrix" or "scalar" or "bool"] => Numeric(section, type),
                _ => new Variable(section.Name, type.Contains("string", StringComparison.Ordinal) ? "text" : Wording.Quote(type), []),
            });
        }

        return variables;
    }

    private static Variable Numeric(Section section, string type)
    {
        bool Is(string word) => type.Contains(word, StringComparison.Ordinal);
        long[] shape = section.Shape();
        bool listsSizes = section.Keywords.ContainsKey("ndims");
        string? place = Variable.PlaceOf(section.Name);
        return Variable.Numeric(section.Name, shape, Is("complex"), () =>
        {
            Complex[] values = [.. section.Lines.Skip(listsSizes ? 1 : 0).SelectMany(Numbers)];
            long expected = Is("sparse") ? Limits.Product(3, section.Size("nnz")) : Is("diagonal") ? shape.Min() : Limits.Product(shape);
            if (values.Length != expected || (shape.Length != 2 && (Is("sparse") || Is("diagonal"))))
            {
                throw Refusal.Damaged(place, $"it has {Wording.Count(values.Length, "number")}, not the {expected} that it declares");
            }

            return Is("sparse") ? new SparseArray(place, shape, Is("complex"), values.Chunk(3).Select(e => (e[0].Real - 1, e[1].Real - 1, e[2])))
                : Is("diagonal") ? new SparseArray(place, shape, Is("complex"), values.Select((value, k) => ((double)k, (double)k, value)))
                : Dense(values, Is("complex"), rowMajor: !listsSizes);
        });
    }

    private static DenseArray Dense(Complex[] values, bool isComplex, bool rowMajor)
    {
        var parts = isComplex ? MemoryMarshal.Cast<Complex, double>(values.AsSpan()) : Array.ConvertAll(values, value => value.Real);
        var bytes = new MemoryStream(MemoryMarshal.AsBytes(parts).ToArray());
        return new DenseArray(new NumberRun(bytes, NumberType.Double), null, isComplex, rowMajor);
    }

    private static IEnumerable<Complex> Numbers(Line line) => Blanks.Split(line).Select(cell =>
        Blanks.Parse(cell, out var value) != CellKind.Text
            ? value
            : throw Refusal.Damaged($"line {line.Number}", $"{Wording.Quote(cell.Span)} is not a number"));

    private sealed record Section(string Name)
    {
        public Dictionary<string, string> Keywords { get; } = [];

        public List<Line> Lines { get; } = [];

        public long Size(string key) => ParseSize(Keywords.GetValueOrDefault(key, "1"));

        public long[] Shape() => Keywords.ContainsKey("ndims") && Lines.Count > 0
            ? [.. Blanks.Split(Lines[0]).Select(size => ParseSize(size.Span))]
            : [Size("rows"), Size("columns")];

        private long ParseSize(ReadOnlySpan<char> text) => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long size)
            ? size
            : throw Refusal.Damaged(Variable.PlaceOf(Name), $"{Wording.Quote(text)} is not a size");
    }
}
