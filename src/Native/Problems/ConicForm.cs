using System.Numerics;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;
using SparrowSdp.Formats.Arrays;
using SparrowSdp.Formats.SeDuMi;
using SparrowSdp.Native.Abi;
using SparrowSdp.Native.Arguments;
using SparrowSdp.Sdp;

namespace SparrowSdp.Native.Problems;

/// <summary>
/// Minimise cᵀx over real x subject to s = b − Ax ∈ K, where K is a list of any of the solver's cones. The multiplier y lies in
/// the dual cone, with Re(Aᴴy) + c = 0. A matrix takes a row of A for each entry, column by column.
/// </summary>
internal sealed class ConicForm : Problem
{
    private static readonly Dictionary<string, ConeKind> Kinds = new()
    {
        ["zero"] = ConeKind.Zero,
        ["nonnegative"] = ConeKind.Nonnegative,
        ["second_order"] = ConeKind.SecondOrder,
        ["symmetric"] = ConeKind.Symmetric,
        ["hermitian"] = ConeKind.Hermitian,
        ["exponential"] = ConeKind.Exponential,
        ["power"] = ConeKind.Power,
    };

    private ConeLayout layout = new([]);

    public override bool Takes(Value value) => value.Name is "A" or "b" or "c" or "cones" or Value.Data;

    public override ProblemFile Build(List<Value> parts)
    {
        Value Part(string name) => parts.Find(part => part.Name == name)
            ?? throw new UsageException($"'{name}' is missing. Give A, b, c and cones.");

        var (a, b, c) = (Part("A").RequireNumbers(), Part("b").RequireNumbers(), Part("c").RequireNumbers());
        string cones = Part("cones").Text ?? throw new UsageException("'cones' must be text, such as \"zero 1, symmetric 3\".");
        layout = new ConeLayout(Typed.List(cones).Where(cone => cone.Length > 0).Select(ConeOf));
        if (!a.Shape.SequenceEqual([b.Count, c.Count]) || b.Count != layout.Length)
        {
            throw new UsageException($"A is {Wording.Shape(a.Shape)}, b has {b.Count} entries, c has {c.Count}, and the cones "
                + $"have {layout.Length}. A needs a row for each entry of b and of the cones, and a column for each of c.");
        }

        Limits.CheckValues(b.Place, b.Count);
        var program = new ConicProgram(Limits.CheckValues(c.Place, c.Count), layout.Cones);
        foreach (var (variable, value) in Entries(c))
        {
            program.SetCost((int)variable, value.Imaginary == 0 ? value.Real : throw new UsageException("'c' must be real."));
        }

        foreach (var (position, value) in Entries(b))
        {
            layout.Add(program, null, position, value);
        }

        foreach (var (position, variable, value) in a.Load!().ReadEntries(a.Rows))
        {
            layout.Add(program, (int)variable, position, -value);
        }

        return layout.DroppedImaginaryPart
            ? throw new UsageException("A and b may have imaginary parts only in the rows of a hermitian cone.")
            : new ProblemFile(program, isSeDuMi: false, []);
    }

    public override IEnumerable<OutputArray> Vectors(ProblemFile problem, ConicSolution solution) =>
    [
        OutputArray.Column("x", [.. solution.Variables.Select(value => (Complex)value)]),
        OutputArray.Column("y", layout.Gather(solution.Dual)),
        OutputArray.Column("s", layout.Gather(solution.Slack)),
    ];

    private static IEnumerable<(long Index, Complex Value)> Entries(Variable vector) =>
        vector.Load!().ReadEntries(vector.Rows).Select(entry => (entry.Row + entry.Column * vector.Rows, entry.Value));

    /// <summary>Reads a kind and its size, as in "symmetric 3". A power cone has its exponent there instead.</summary>
    private static Cone ConeOf(string text)
    {
        if (text.Split(' ', StringSplitOptions.RemoveEmptyEntries) is not [var name, var number])
        {
            throw new UsageException($"The cone '{text}' needs a kind and a number, as in 'second_order 4' or 'power 0.25'.");
        }

        try
        {
            return !Kinds.TryGetValue(name, out var kind) ? throw new FormatException(Suggestion.Unknown(name, [.. Kinds.Keys]))
                : kind == ConeKind.Power ? new Cone(kind, 3) { Exponent = Typed.Number(number) }
                : new Cone(kind, Typed.Count(number, 0, Limits.Values));
        }
        catch (FormatException exception)
        {
            throw new UsageException($"The cone '{text}': {exception.Message}");
        }
    }
}
