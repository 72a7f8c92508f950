using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Numerics.Sparse;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Tests.Cones;

/// <summary>What the iteration, the Newton solvers and the verifier take for granted of every cone.</summary>
public sealed class ConformanceTests : IDisposable
{
    private const double Mu = 0.7;

    /// <summary>In place of a split, asks for the cone that divides by a sparse factor.</summary>
    private const int Sparse = -1;

    private static readonly StepSearch Fine = new(Precision: 1e-3, IsTaken: true);

    private readonly Workspace workspace = new(1);
    private readonly Random random = new(5);

    /// <summary>
    /// Every kind that has an interior. A cone of matrices also comes with an eliminated block, and with a sparse factor.
    /// </summary>
    public static IEnumerable<object[]> Kinds =>
        from kind in Enum.GetValues<ConeKind>()
        where kind != ConeKind.Zero
        from split in new Cone(kind, 1).IsMatrix ? Enumerable.Range(0, 4).Append(Sparse) : [0]
        select new object[] { kind, split };

    public void Dispose() => workspace.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheStartIsInsideAndOnTheCentralPath(ConeKind kind, int split)
    {
        var (cone, point) = Start(kind, split);
        Assert.True(cone.TryLinearize(point));

        Assert.Equal(0, Outside(cone, point));
        Assert.Equal(cone.Degree * Mu, point.Affine.Dot(point.Complement), 1e-12);
        Assert.All(Centring(cone, point).Complement.Span.ToArray(), change => Assert.Equal(0, change, 1e-12));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void CentringStepsLeadBackToThePath(ConeKind kind, int split)
    {
        var (cone, point) = OffCentre(kind, split);
        Assert.InRange(Length(Centring(cone, point)), 0.01, 100);

        for (int step = 0; step < 30; step++)
        {
            var direction = Centring(cone, point);
            point.Add(0.9 * cone.LongestStep(point, direction, 1 / 0.9, Fine), direction);
            Assert.True(cone.TryLinearize(point));
        }

        Assert.InRange(Length(Centring(cone, point)), 0, 1e-9);
        Assert.Equal(cone.Degree * Mu, point.Affine.Dot(point.Complement), 1e-9);
    }

    /// <summary>On the path, a change of the affine half and its response must stay on it to first order.</summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheScalingIsTheDerivativeAlongThePath(ConeKind kind, int split)
    {
        const double Small = 1e-5;
        var (cone, point) = Start(kind, split);
        var direction = RandomDirection(cone);
        cone.TryLinearize(point);
        cone.Respond(direction.Affine, direction.Complement);

        point.Add(Small, direction);

        Assert.True(cone.TryLinearize(point));
        Assert.InRange(Length(Centring(cone, point)), 0, 100 * Small * Small);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheScalingThatSolversReadIsTheOneThatIsApplied(ConeKind kind, int split)
    {
        var (cone, _) = OffCentre(kind, split);
        Point f = RandomDirection(cone), g = RandomDirection(cone);
        if (cone is SplitCone)
        {
            cone.View(f.Affine).Block(0, 0, split, split).Clear();
            cone.View(g.Affine).Block(0, 0, split, split).Clear();
        }

        cone.Respond(g.Affine, g.Complement);

        double[] a = f.Affine.Span.ToArray(), b = g.Affine.Span.ToArray();
        double expected = cone is VectorCone vector
            ? vector.Diagonal.Select((d, i) => d * a[i] * b[i]).Sum()
                + vector.Weights.Select((w, k) => w * Vectors.Dot(vector.Part(k), a) * Vectors.Dot(vector.Part(k), b)).Sum()
            : ((MatrixCone)cone).Factors.Sum(pair =>
                (Read(cone.View(f.Affine)) * Read(pair.X) * Read(cone.View(g.Affine)) * Read(pair.Y)).Trace().Real);
        Assert.Equal(expected, -f.Affine.Dot(g.Complement), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheLongestStepEndsWhereTheVerifierSeesTheBoundary(ConeKind kind, int split)
    {
        for (int trial = 0; trial < 20; trial++)
        {
            var (cone, point) = OffCentre(kind, split);
            var direction = RandomDirection(cone);
            direction.Add(-3, point);
            double step = cone.LongestStep(point, direction, 1, Fine);

            point.Add(0.99 * step, direction);
            Assert.Equal(0, Outside(cone, point));
            point.Add(0.04 * step, direction);
            Assert.InRange(Outside(cone, point), 1e-6, 10);
        }
    }

    private static double Length(Point direction) => Math.Sqrt(direction.Complement.Dot(direction.Complement));

    private static Matrix<Complex> Read(MatrixView view) =>
        Matrix<Complex>.Build.Dense(view.Rows, view.Rows, (i, j) => view[i, j]);

    private Point NewPoint(BarrierCone cone) => new(workspace, cone.Length, 0);

    private (BarrierCone Cone, Point Point) Start(ConeKind kind, int split)
    {
        var set = new Cone(kind, 3) { Exponent = kind == ConeKind.Power ? 0.3 : 0 };
        var pairs = new IndexLists();
        Array.ForEach([0, 1, 2], row => pairs.Add(row, (row + 1) % 3));
        var cone = ConeTable.Barrier(new(set, Math.Max(split, 0), 0, workspace, Pattern: split == Sparse ? pairs : null));
        var point = NewPoint(cone);
        cone.Start([2, 2, 2], Mu, point);
        return (cone, point);
    }

    private (BarrierCone Cone, Point Point) OffCentre(ConeKind kind, int split)
    {
        var (cone, point) = Start(kind, split);
        var direction = RandomDirection(cone);
        cone.TryLinearize(point);
        point.Add(0.7 * cone.LongestStep(point, direction, 1, Fine), direction);
        Assert.True(cone.TryLinearize(point));
        return (cone, point);
    }

    private Point RandomDirection(BarrierCone cone)
    {
        var direction = NewPoint(cone);
        foreach (var view in new[] { cone.View(direction.Affine), cone.View(direction.Complement) })
        {
            foreach (var (i, j) in Places(cone).Where(place => place.Row <= place.Column))
            {
                var entry = new Complex(random.NextDouble() - 0.5, cone.Cone.IsComplex && i < j ? random.NextDouble() - 0.5 : 0);
                (view[j, i], view[i, j]) = (Complex.Conjugate(entry), entry);
            }
        }

        return direction;
    }

    /// <summary>The Newton step towards the central path that leaves the affine half as it is.</summary>
    private Point Centring(BarrierCone cone, Point point)
    {
        Point direction = NewPoint(cone), zero = NewPoint(cone);
        cone.Predict(point, direction.Complement);
        cone.Correct(Mu, NewPoint(cone), zero.Complement);
        direction.Add(1, zero);
        return direction;
    }

    private double Outside(BarrierCone cone, Point point)
    {
        ConeValue s = new(cone.Cone), z = new(cone.Cone);
        foreach (var (i, j) in Places(cone))
        {
            var (affine, complement) = (cone.View(point.Affine)[i, j], cone.View(point.Complement)[i, j]);
            (s[i, j], z[i, j]) = Math.Max(i, j) < cone.Split ? (complement, affine) : (affine, complement);
        }

        var distance = ConeTable.Distance(cone.Cone, axis: 0, tolerance: 1e-8, workspace);
        return Math.Max(distance.Outside(s, []).Plain, distance.OutsideDual(z, []).Plain);
    }

    private static IEnumerable<(int Row, int Column)> Places(BarrierCone cone) =>
        from i in Enumerable.Range(0, cone.Cone.Size)
        from j in Enumerable.Range(0, cone.Cone.Size)
        where i == j || cone.Cone.IsMatrix
        select (i, j);
}
