using System.Numerics;
using SparrowSdp.Formats.Arrays;
using SparrowSdp.Sdp;

namespace SparrowSdp.Formats.SeDuMi;

/// <summary>Turns min Re cᴴx, Ax = b, x ∈ K into its dual, as the program min −Re bᴴy, c − Aᴴy ∈ K*.</summary>
internal static class SeDuMiReader
{
    public static SeDuMiProblem Read(List<Variable> variables, List<string> notes)
    {
        var (a, b, c, k) = ProblemVariables.In(variables, notes);
        long length = c is { Count: > 1 } ? c.Count : a.Shape.Max();
        var cone = k is null ? ConeDescription.Nonnegative(length) : ConeDescription.Read(k, notes);
        notes.AddRange(b is null || c is null ? [$"There is no {(b is null ? "b" : "c")}, so it is taken as zero."] : []);
        notes.AddRange(k is null ? ["There is no K, so x is taken as non-negative."] : []);
        return Build(a, b, c, cone, notes);
    }

    private static SeDuMiProblem Build(Variable a, Variable? b, Variable? c, ConeDescription cone, List<string> notes)
    {
        bool transposed = IsTransposed(a, cone);
        if (!transposed && a.Shape[0] == a.Shape[1] && !ProblemVariables.AreTransposes(a, a))
        {
            notes.Add($"{a} is square, and is read with a row for each equation. SeDuMi itself takes a square matrix as At, "
                + "with a column for each; name it At for that reading.");
        }

        int count = Limits.CheckValues(a.Place, a.Shape[transposed ? 1 : 0]);
        var rightSide = Vector(b, count);
        var imaginaryY = NumberImaginaryParts(cone, rightSide, count);
        if (imaginaryY.Count > cone.ComplexY.Length)
        {
            notes.Add("b has imaginary parts in equations that K.ycomplex does not list. They are read as holding in both parts; "
                + "SeDuMi itself would drop the imaginary ones, as real(b) does.");
        }

        var layout = new ConeLayout(cone);
        var program = new ConicProgram(count + imaginaryY.Count, layout.Cones);

        // Each yᵢ is 1 times one variable, plus i times another if it is complex.
        (int Variable, Complex Unit)[] PartsOf(long i) =>
            imaginaryY.TryGetValue(i, out int twin)
                ? [((int)i, Complex.One), (twin, Complex.ImaginaryOne)]
                : [((int)i, Complex.One)];

        foreach (var (i, value) in rightSide)
        {
            Array.ForEach(PartsOf(i), part => program.SetCost(part.Variable, -(Complex.Conjugate(value) * part.Unit).Real));
        }

        foreach (var (position, value) in Vector(c, a.Shape[transposed ? 0 : 1]))
        {
            layout.Add(program, null, position, value);
        }

        foreach (var (row, column, stored) in Entries(a))
        {
            var (i, position, value) = transposed ? (column, row, stored) : (row, column, Complex.Conjugate(stored));
            Array.ForEach(PartsOf(i), part => layout.Add(program, part.Variable, position, -value * part.Unit));
        }

        // With complex multipliers, imaginary parts that meet a real x are an ordinary part of the problem.
        if (layout.DroppedImaginaryPart && imaginaryY.Count == 0)
        {
            notes.Add("Imaginary parts of A or c have no effect where K.xcomplex and K.scomplex leave x real.");
        }

        return new SeDuMiProblem(program, layout, imaginaryY);
    }

    /// <summary>SeDuMi goes by the shape, whatever the name. Only for a square matrix does the name decide.</summary>
    private static bool IsTransposed(Variable a, ConeDescription cone)
    {
        var (byRows, byColumns) = (a.Shape[0] == cone.Length, a.Shape[1] == cone.Length);
        if (!byRows && !byColumns)
        {
            string cause = $"it is {Wording.Shape(a.Shape)}, but K describes {cone.Length:F0} entries of x"
                + (cone.Unknown.Count > 0 ? $", and SeDuMi has no cone {Variable.Describe(cone.Unknown)}" : "");
            throw new Refusal(a.Place, cause, "Correct K or A");
        }

        return byRows && (!byColumns || a.Name is [.., 't' or 'T']);
    }

    /// <summary>An equation on imaginary parts too has a complex multiplier, whose imaginary part is one more variable.</summary>
    private static Dictionary<long, int> NumberImaginaryParts(
        ConeDescription cone, List<(long Index, Complex Value)> b, int count)
    {
        if (cone.ComplexY is [.., var last] && last >= count)
        {
            throw new Refusal(Variable.PlaceOf("K.ycomplex"), $"it names equation {last + 1}", $"Give indices up to {count}");
        }

        return cone.ComplexY.Select(i => (long)i).Union(b.Where(entry => entry.Value.Imaginary != 0).Select(entry => entry.Index))
            .Order().Index().ToDictionary(item => item.Item, item => count + item.Index);
    }

    /// <summary>The nonzero entries, column by column. An absent or empty vector, or a lone 0, is all zeros.</summary>
    private static List<(long Index, Complex Value)> Vector(Variable? vector, long length)
    {
        if (vector is null || vector.Count == 0 || (vector is { Count: 1, Load: not null } && !Entries(vector).Any()))
        {
            return [];
        }

        return vector.Load is not null && vector.Count == length
            ? [.. Entries(vector).Select(entry => (entry.Row + entry.Column * vector.Rows, entry.Value))]
            : throw new Refusal(
                vector.Place, $"A and K call for {Wording.Count(length, "number")}, not {vector}", ProblemVariables.Expected);
    }

    private static IEnumerable<(long Row, long Column, Complex Value)> Entries(Variable variable)
    {
        long count = 0;
        string? place = variable.Place;
        foreach (var entry in variable.Load!().ReadEntries(variable.Rows))
        {
            Limits.CheckValues(place, ++count);
            yield return Complex.IsFinite(entry.Value) ? entry : throw new Refusal(
                $"{place}, row {entry.Row + 1}, column {entry.Column + 1}",
                "the value is not finite",
                "Correct the data");
        }
    }
}
