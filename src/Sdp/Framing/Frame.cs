using System.Numerics;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Operators;

namespace SparrowSdp.Sdp.Framing;

/// <summary>
/// New units and a new origin for a program. Units are powers of two, so that changing to them rounds nothing; only an
/// exponential or a power cone whose entries differ widely in size has its data rounded in the last digit.
/// </summary>
/// <param name="Origin">x₀, in the units given.</param>
/// <param name="Variables">The unit of each variable: x = x₀ + unit · x′.</param>
/// <param name="Rows">The unit of each row's slack, a power of four. Those of a matrix make a diagonal congruence.</param>
/// <param name="Objective">The unit of the objective.</param>
/// <param name="AreMeasured">Whether the units are sizes that a solve found, and not a guess from the data.</param>
internal sealed record Units(double[] Origin, double[] Variables, double[] Rows, double Objective, bool AreMeasured);

/// <summary>What the data as given say about a program that has since been put in other units.</summary>
/// <param name="NoisyRows">The rows whose constant may be a rounding error.</param>
/// <param name="NoisyCosts">The variables whose cost may be one.</param>
/// <param name="Origin">Where the origin has moved to, in the new units.</param>
internal sealed record Provenance(bool[] NoisyRows, bool[] NoisyCosts, double[] Origin);

/// <summary>
/// A program in the <see cref="Units"/> in which it is solved, with the way back to those that it was given in.
/// </summary>
internal sealed class Frame
{
    /// <summary>A number this far below its neighbours may be what rounding leaves of a zero.</summary>
    public const double Noise = 1e-14;

    /// <param name="given">The program as given.</param>
    /// <param name="units">The new units, or null to keep the program as it is.</param>
    public Frame(Magnitudes given, Units? units)
    {
        Given = given;
        IsIdentity = units is null;
        int n = given.Data.Cost.Length;
        Units = units ?? new Units(new double[n], Vectors.Ones(n), Vectors.Ones(given.RowCount), 1, AreMeasured: false);
        Magnitudes = units is null ? given : given.Of(Convert());
        Provenance = new Provenance(
            Noisy(given.DiagonalConstants()), Noisy(given.Data.Cost),
            units is null ? Units.Origin : [.. units.Origin.Zip(units.Variables, (origin, unit) => origin / unit)]);
    }

    public Magnitudes Given { get; }

    public Units Units { get; }

    public bool IsIdentity { get; }

    public Magnitudes Magnitudes { get; }

    public ConicData Data => Magnitudes.Data;

    public Provenance Provenance { get; }

    /// <summary>The numbers that are as small beside the largest as a rounding error would be.</summary>
    public static bool[] Noisy(double[] values)
    {
        double noise = Noise * Vectors.MaxAbs(values);
        return Array.ConvertAll(values, value => Math.Abs(value) <= noise);
    }

    /// <summary>cᵀx in the units given, from c′ᵀx′.</summary>
    public double GivenObjective(double value) => Units.Objective * value + Vectors.Dot(Given.Data.Cost, Units.Origin);

    /// <summary>The variables in the units given.</summary>
    public double[] GivenVariables(ConicPoint point) =>
        IsIdentity ? point.X : [.. point.X.Select((x, j) => point.Tau * Units.Origin[j] + Units.Variables[j] * x)];

    /// <summary>The point in the units given.</summary>
    public ConicPoint Restore(ConicPoint point) => IsIdentity ? point : new ConicPoint(
        GivenVariables(point),
        [.. point.S.Select((s, k) => Unshear(Rescale(s, k, Units.Rows[Given.RowsOf(k)]), k, isDual: false))],
        [.. point.Z.Select((z, k) => Unshear(
            Rescale(z, k, Array.ConvertAll(Units.Rows[Given.RowsOf(k)], unit => 1 / unit), Units.Objective), k, isDual: true))],
        point.IsRay);

    /// <summary>Takes rows 0 and k of a rotated cone to half their sum and half their difference, or back.</summary>
    private static Entry[] Rotate(Entry[] entries, int axis, double factor)
    {
        List<Entry> rotated = [];
        foreach (var entry in axis > 0 ? entries : [])
        {
            if (entry.Row == 0 || entry.Row == axis)
            {
                rotated.Add(new Entry(entry.Variable, 0, 0, factor * entry.Re));
                rotated.Add(new Entry(entry.Variable, axis, axis, (entry.Row == 0 ? factor : -factor) * entry.Re));
            }
            else
            {
                rotated.Add(entry);
            }
        }

        return axis > 0 ? EntrySort.Normalize([.. rotated]) : entries;
    }

    /// <summary>Takes a multiple of row 1 from row 0.</summary>
    private static Entry[] Shear(Entry[] entries, double by) => by == 0 ? entries : EntrySort.Normalize(
        [.. entries, .. entries.Where(entry => entry.Row == 1).Select(entry => new Entry(entry.Variable, 0, 0, -by * entry.Re))]);

    /// <summary>
    /// log c for an exponential cone whose z has c times the unit of x and y, and 0 for any other cone. To divide y·exp(x/y) ≤ z
    /// by c is to take y·log c from x.
    /// </summary>
    private double ShearOf(int k) =>
        Given.Data.Blocks[k].Cone.Kind == ConeKind.Exponential && Units.Rows.AsSpan(Given.RowsOf(k)) is [_, var y, var z]
            ? Math.Log(z / y)
            : 0;

    private ConeValue Unshear(ConeValue value, int k, bool isDual)
    {
        if (ShearOf(k) is not 0 and var by)
        {
            value.Re[isDual ? 1 : 0] += isDual ? -by * value.Re[0] : by * value.Re[1];
        }

        return value;
    }

    /// <summary>The factor of each entry of a vector, or the root of the factor of each row of a matrix.</summary>
    private double[] Spread(int k, double[] factors)
    {
        var (cone, axis) = (Given.Data.Blocks[k].Cone, Given.Axis(k));
        if (cone.Kind != ConeKind.SecondOrder)
        {
            return cone.IsMatrix ? Array.ConvertAll(factors, Math.Sqrt) : factors;
        }

        var spread = new double[cone.Size];
        spread.AsSpan().Fill(Math.Sqrt(factors[0]) * Math.Sqrt(factors[^1]));
        spread[axis] = factors[^1];
        spread[0] = factors[0];
        return spread;
    }

    private ConeValue Rescale(ConeValue value, int k, double[] rowFactors, double common = 1)
    {
        var (scaled, factors, axis) = (new ConeValue(value.Cone), Spread(k, rowFactors), Given.Axis(k));
        for (int at = 0; at < value.Re.Length; at++)
        {
            var (column, row) = value.Cone.IsMatrix ? Math.DivRem(at, factors.Length) : (0, at);
            double factor = common * factors[row] * (value.Cone.IsMatrix ? factors[column] : 1);
            scaled.Re[at] = factor * value.Re[at];
            if (value.Cone.IsComplex)
            {
                scaled.Im[at] = factor * value.Im[at];
            }
        }

        if (axis > 0)
        {
            double u = 0.5 * common * factors[0] * (value.Re[0] + value.Re[axis]);
            double v = 0.5 * common * factors[axis] * (value.Re[0] - value.Re[axis]);
            scaled.Re[0] = u + v;
            scaled.Re[axis] = u - v;
        }

        return scaled;
    }

    private ConicData Convert()
    {
        var data = Given.Data;
        return new ConicData(
            [.. data.Cost.Select((cost, j) => cost * Units.Variables[j] / Units.Objective)], [.. data.Blocks.Select(Convert)])
        {
            Offset = (data.Offset + Vectors.Dot(data.Cost, Units.Origin)) / Units.Objective,
            HasUnitSizes = Units.AreMeasured,
        };
    }

    private ConeBlock Convert(ConeBlock block, int k)
    {
        Interruption.Poll(block.Terms.Length);
        int axis = Given.Axis(k);
        var factors = Spread(k, Array.ConvertAll(Units.Rows[Given.RowsOf(k)], unit => 1 / unit));
        block = new ConeBlock(block.Cone, Rotate(block.Constant, axis, 0.5), Rotate(block.Terms, axis, 0.5), block.Basis);
        var basis = Array.ConvertAll(block.Basis, vector => (Complex[])[.. vector.Select((entry, row) => entry * factors[row])]);
        return new ConeBlock(
            block.Cone, Shear(Scale(ConstantAtOrigin(block)), ShearOf(k)), Shear(Scale(block.Terms), ShearOf(k)), basis);

        Entry[] Scale(Entry[] entries) => Rotate(Array.ConvertAll(entries, entry =>
        {
            double factor = (entry.Variable == Entry.Constant ? 1 : Units.Variables[entry.Variable])
                * Factor(entry.Row) * (block.Cone.IsMatrix ? Factor(entry.Column) : 1);
            return entry with { Re = factor * entry.Re, Im = factor * entry.Im };
        }), axis, 1);

        double Factor(int index) => index < factors.Length ? factors[index] : 1;
    }

    /// <summary>h + F(x₀).</summary>
    private Entry[] ConstantAtOrigin(ConeBlock block) => Evaluation.Constant(
        block, EntryFilter.Keep(block.Terms, term => Units.Origin[term.Variable] != 0), j => Units.Origin[j]);
}
