using SparrowSdp.Sdp.Tests.Support;
using static SparrowSdp.Sdp.Tests.Support.Naive;

namespace SparrowSdp.Sdp.Tests.Solving;

/// <summary>What makes a planted problem hard, or sends it down another route of the presolve.</summary>
[Flags]
public enum Traits
{
    None = 0,
    ComplexData = 1,

    /// <summary>Variables that fill a cone or a leading block of one, as in the standard form.</summary>
    MatrixVariables = 2,

    /// <summary>Dependent equalities, dependent variables and fixed variables.</summary>
    Redundant = 4,

    /// <summary>Sparse, block-diagonal, rank-one, congruent and Toeplitz data.</summary>
    Structured = 8,
    ScaledRows = 16,
    ScaledColumns = 32,
    ScaledData = 64,
}

/// <summary>The linear part of a constraint.</summary>
internal sealed record Slot(ConeKind Kind, Twin Linear)
{
    /// <summary>The variable that alone fills the leading block, times its scale.</summary>
    public (TwinVariable Variable, double Scale)? Owner { get; init; }

    /// <summary>Entry (i, j) is zero unless this divides i − j.</summary>
    public int Period { get; init; } = 1;
}

/// <summary>Random variables and random linear maps from them into cones.</summary>
internal sealed class RandomStructure
{
    private readonly Random random;
    private readonly Traits traits;
    private readonly List<(Twin Twin, VariableKind Kind)> free = [];
    private readonly List<Twin> owners = [];

    public RandomStructure(Random random, Traits traits)
    {
        (this.random, this.traits) = (random, traits);
        bool standard = Has(Traits.MatrixVariables);
        Repeat(standard ? 0 : 1, 3, DeclareFree);
        Repeat(standard ? 1 : 0, standard ? 3 : 0, AddOwnedCone);
        Repeat(standard ? 0 : 1, standard ? 1 : 4, () => AddCone(standard && random.Chance(0.3)));
        Repeat(standard ? 1 : 0, standard ? 2 : 0, () =>
            Slots.Add(new Slot(ConeKind.Nonnegative, Rows(random.Next(1, 4)).Real())));
        Repeat(0, standard ? 2 : 1, () => Slots.Add(new Slot(ConeKind.Zero, Rows(random.Next(1, 4)))));
        Repeat(Has(Traits.Redundant) ? 1 : 0, Has(Traits.Redundant) ? 3 : 0, AddRedundancy);
    }

    public TwinModel Model { get; } = new();

    public List<Slot> Slots { get; } = [];

    /// <summary>The factor that each unknown carries wherever it appears.</summary>
    public List<double> Scales { get; } = [];

    private bool IsComplex => Has(Traits.ComplexData);

    private List<Twin> All => [.. owners, .. free.Select(variable => variable.Twin)];

    private bool Has(Traits trait) => traits.HasFlag(trait);

    private bool Sometimes(Traits trait) => Has(trait) && random.Chance(0.5);

    private void Repeat(int least, int most, Action action)
    {
        for (int count = random.Next(least, most + 1); count > 0; count--)
        {
            action();
        }
    }

    private (TwinVariable Variable, double Scale) Declare(VariableKind kind, int rows)
    {
        var (variable, scale) = (Model.Declare(kind, rows, 1), Has(Traits.ScaledColumns) ? random.Magnitude(4) : 1);
        Scales.AddRange(Enumerable.Repeat(scale, variable.Basis.Count));
        return (variable, scale);
    }

    private void DeclareFree()
    {
        var kind = Sometimes(Traits.Structured) ? random.Pick<VariableKind>(IsComplex
            ? [VariableKind.Complex, VariableKind.Hermitian, VariableKind.Toeplitz]
            : [VariableKind.Symmetric]) : VariableKind.Real;
        int rows = random.Next(1, kind is VariableKind.Hermitian or VariableKind.Symmetric ? 4 : 6);
        var (variable, scale) = Declare(kind, rows);
        var twin = scale * variable.Twin;
        bool dependent = kind == VariableKind.Real && rows > 1 && Sometimes(Traits.Redundant);
        free.Add((dependent ? random.Matrix(rows - 1, rows, complex: false) * twin : twin, kind));
    }

    private void AddOwnedCone()
    {
        var kind = random.Pick([ConeKind.Nonnegative, ConeKind.SecondOrder, MatrixKind(), MatrixKind(), MatrixKind()]);
        int order = random.Next(2, 6), rest = kind >= ConeKind.Symmetric && free.Count > 0 ? random.Next(4) : 0;
        var matrix = kind == ConeKind.Hermitian ? VariableKind.Hermitian : VariableKind.Symmetric;
        var owner = Declare(kind >= ConeKind.Symmetric ? matrix : VariableKind.Real, order);
        var linear = owner.Scale * owner.Variable.Twin;
        owners.Add(linear);
        if (rest > 0)
        {
            var side = random.Chance(0.5) ? Build.Dense(order, rest) : Generic(random.Pick(free).Twin, order, rest, kind);
            linear = Twin.Block([linear, side], [side.H, HermitianTerm(random.Pick(free), rest, kind)]);
        }

        Slots.Add(new Slot(kind, linear) { Owner = owner });
    }

    private ConeKind MatrixKind() => IsComplex && random.Chance(0.8) ? ConeKind.Hermitian : ConeKind.Symmetric;

    private void AddCone(bool withOwners)
    {
        var kind = random.Pick([ConeKind.Nonnegative, ConeKind.SecondOrder, MatrixKind(), MatrixKind()]);
        int order = random.Next(kind == ConeKind.SecondOrder ? 2 : 1, 7);
        var used = free.Concat(withOwners || free.Count == 0 ? [(random.Pick(owners), VariableKind.Complex)] : []);
        var linear = used.Select(variable => kind >= ConeKind.Symmetric
            ? HermitianTerm(variable, order, kind)
            : Generic(variable.Twin, order, 1, kind)).Aggregate((a, b) => a + b);
        int period = kind >= ConeKind.Symmetric && Sometimes(Traits.Structured) ? random.Next(1, 4) : 1;
        linear = period == 1 ? linear : linear.Weighted(Build.Dense(order, order, (i, j) => (i - j) % period == 0 ? 1 : 0));
        Slots.Add(new Slot(kind, linear) { Period = period });
    }

    private Twin HermitianTerm((Twin Twin, VariableKind Kind) variable, int order, ConeKind kind)
    {
        var (twin, complex) = (variable.Twin, kind == ConeKind.Hermitian);
        bool fits = variable.Kind != VariableKind.Complex && (complex || variable.Kind <= VariableKind.Symmetric);
        if (!fits || !Sometimes(Traits.Structured))
        {
            var half = Generic(twin, order, order, kind);
            return half + half.H;
        }

        var a = random.Chance(0.5) ? random.Matrix(order, twin.Rows, complex) : Build.DenseIdentity(order, twin.Rows);
        return a * (variable.Kind == VariableKind.Real ? twin.AsDiagonal() : twin) * a.H;
    }

    private Twin Generic(Twin variable, int rows, int columns, ConeKind kind)
    {
        double density = Sometimes(Traits.Structured) ? 0.3 : 1;
        var map = random.Matrix(rows * columns, variable.Rows * variable.Columns, IsComplex, density);
        var image = (map * variable.AsColumn()).Reshape(rows, columns);
        return kind is ConeKind.Hermitian or ConeKind.Zero ? image : image.Real();
    }

    private Twin Rows(int count) => All.Where((_, i) => i == 0 || random.Chance(0.8))
        .Select(variable => Generic(variable, count, 1, ConeKind.Zero)).Aggregate((a, b) => a + b);

    /// <summary>A combination of earlier equalities, or an equality that fixes entries of a variable.</summary>
    private void AddRedundancy()
    {
        var (earlier, variable) = (Slots.FindAll(slot => slot.Kind == ConeKind.Zero), random.Pick(All));
        int row = random.Next(variable.Rows), column = random.Next(variable.Columns);
        Slots.Add(new Slot(ConeKind.Zero, earlier.Count > 0 && random.Chance(0.6)
            ? earlier.Select(slot => Generic(slot.Linear, 2, 1, ConeKind.Zero)).Aggregate((a, b) => a + b)
            : random.Chance(0.7) ? variable.Slice(row, 1, column, 1)
            : variable.Slice(0, row + 1, 0, Math.Min(row + 1, variable.Columns))));
    }
}
