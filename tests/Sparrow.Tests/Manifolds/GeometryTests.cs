using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static SparrowSdp.Sparrow.Tests.Manifolds.Arrays;
using static SparrowSdp.Sparrow.Tests.Samples;

namespace SparrowSdp.Sparrow.Tests.Manifolds;

/// <summary>Directions from sensors in a plane or in space, at one frequency.</summary>
public class GeometryTests
{
    private static readonly Position[] Circle = Position.Circle(9, 1.3), Solid = Cloud(12, 1.5, height: 1.5);

    private static readonly Position[] Line = Grid(8, 1);

    public static TheoryData<string> Shapes => ["circle", "grid", "solid"];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TwoSourcesAreFoundAndNoDirectionBeatsTheOptimum(string shape)
    {
        (double, double)[] truth = [(40, 30), (250, shape == "solid" ? -45 : 45)];
        var y = Record(Shape(shape), 10, 1, truth);
        var estimate = Directions.Estimate(y, new() { Geometry = Shape(shape) });
        estimate.Finds(2, truth);
        Assert.Empty(estimate.Warnings);

        // The objective and the conditions for its minimum, from the atoms alone and by other arithmetic.
        var atoms = estimate.Optimum!.Atoms;
        var a = Steering(Shape(shape), [.. atoms.Select(atom => (atom.Azimuth!.Value, atom.Elevation!.Value))]);
        var s = Matrix<Complex>.Build.DenseOfDiagonalArray([.. atoms.Select(atom => (Complex)atom.Magnitude)]);
        var w = ((a * s * a.ConjugateTranspose()) + (estimate.Lambda * Matrix<Complex>.Build.DenseIdentity(y.RowCount))).Solve(
            y / 10);
        AssertRelative(
            (y.ConjugateTransposeThisAndMultiply(w).Trace().Real / 10) + s.Trace().Real, estimate.Optimum.Objective, 1e-10);
        var outer = w.ConjugateTransposeAndMultiply(w);
        double[] Dual(Matrix<Complex> steering) =>
            [.. (outer * steering).PointwiseMultiply(steering.Conjugate()).ColumnSums().Real()];
        (double, double)[] sky = [.. Enumerable.Range(0, 120 * 61).Select(i => (3.0 * (i % 120), (3.0 * (i / 120)) - 90))];
        Assert.All(Dual(a), q => Assert.Equal(1, q, 1e-8));
        Assert.InRange(Dual(Steering(Shape(shape), sky)).Max(), 0.9, 1 + 1e-8);
        Assert.Equal(Dual(Steering(Shape(shape), sky)), estimate.DualPolynomialTowards(sky)!, (p, q) => Math.Abs(p - q) < 1e-8);
        Assert.InRange(estimate.Optimum.Gap, 0, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TurningTheArrayTurnsTheAnswer(string shape)
    {
        var y = Record(Shape(shape), 10, 2, (340, 0), (100, 60));
        DirectionEstimate At(double turn) => Directions.Estimate(y, new() { Geometry = Turned(Shape(shape), turn) });
        var (plain, turned) = (At(0), At(73));

        AssertRelative(plain.Optimum!.Objective, turned.Optimum!.Objective, 1e-9);
        turned.Finds(1e-2, [.. plain.Sources.Select(source => (source.Azimuth!.Value + 73, source.Elevation!.Value))]);
        AssertRelative(plain.Sources[0].AzimuthStandardError!.Value, turned.Sources[0].AzimuthStandardError!.Value, 1e-2);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(35)]
    public void ALineGivenAsAGeometryHasTheLinesAnswerAndAWarning(double turn)
    {
        var y = Scene(Uniform(8), 10, 50, 0.35, 0.5).Simulate(1, 0);
        var (line, geometry) = (Directions.Estimate(y), Directions.Estimate(y, new() { Geometry = Turned(Line, turn) }));

        AssertRelative(line.Optimum!.Objective, geometry.Optimum!.Objective, 1e-9);
        Assert.Equal(line.Sources, geometry.Sources, (a, b) => Math.Abs(a.Angle - b.Angle) < 1e-4 && b.Azimuth is null);
        Assert.Contains("collinear", Assert.Single(geometry.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ASectorChoosesTheSideOfALineAndOfAnUprightPlane()
    {
        Position[] line = Turned(Line, 20), wall = [.. Grid(3, 3, 0.9).Select(p => new Position(p.X, 0, p.Y))];
        Directions.Estimate(Record(line, 20, 1, (300, 0)), new() { Geometry = line, Sector = new(200, 20) }).Finds(0.5, (300, 0));

        var y = Record(wall, 20, 1, (300, -25));
        Directions.Estimate(y, new() { Geometry = wall }).Finds(0.5, (60, -25));
        Directions.Estimate(y, new() { Geometry = wall, Sector = new(180, 360) }).Finds(0.5, (300, -25));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    public void TheHorizonAndTheZenithAreCertifiedWithoutNoise(double elevation)
    {
        var estimate = Directions.Estimate(Record(Circle, 300, 1, (123, elevation)), new() { Geometry = Circle });

        Assert.Equal(elevation, Assert.Single(estimate.Sources).Elevation!.Value, 0.1);
        Assert.True(estimate.Optimum!.IsCertified);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(40.0)]
    public void StandardErrorsAreTheSpreadOfTheAnswers(double? elevation)
    {
        var options = new DirectionOptions { Geometry = Circle, Speed = 340, Elevation = elevation };
        var found =
            Enumerable.Range(0, 40).Select(seed => Directions.Estimate(Record(Circle, 5, seed, (359.8, 40)), options).Sources[0])
            .ToList();
        void Check(Func<Source, double?> score) =>
            Assert.InRange(Math.Sqrt(found.Average(s => Math.Pow(score(s)!.Value, 2))), 0.7, 1.3);

        Check(source => Math.IEEERemainder(source.Azimuth!.Value - 359.8, 360) / source.AzimuthStandardError);
        if (elevation is null)
        {
            Check(source => (source.Elevation - 40) / source.ElevationStandardError);
            Check(source => (source.ApparentSpeed - (340 / double.CosPi(40 / 180.0))) / source.ApparentSpeedStandardError);
        }
    }

    [Fact]
    public void GainErrorsMakeNoGhosts()
    {
        var gains = Matrix<Complex>.Build.DenseOfDiagonalVector(1 + (0.1 * Gaussian(12, 1, 9).Column(0)));
        var estimate = Directions.Estimate(gains * Record(Solid, 25, 1, (40, 30), (200, -10)), new() { Geometry = Solid });

        estimate.Finds(3, (40, 30), (200, -10));
        Assert.InRange(estimate.Model!.SteeringError, 0.05, 0.2);
    }

    [Fact]
    public void ASectorChoosesAmongTheAliasesOfASparseGrid()
    {
        var sparse = Grid(4, 4, 2);
        var y = Record(sparse, 10, 1, (10, 30));
        var (open, limited) = (Directions.Estimate(y, new() { Geometry = sparse }),
            Directions.Estimate(y, new() { Geometry = sparse, Sector = new(-20, 30) }));

        Assert.Equal((1, true), (open.Sources.Count, open.Optimum!.IsCertified));
        Assert.Contains("azimuth 10.", Assert.Single(open.Warnings).Message + open.Sources[0].Name, StringComparison.Ordinal);
        limited.Finds(1, (10, 30));
        Assert.Empty(limited.Warnings);
        Assert.All(limited.Optimum!.Atoms, atom => Assert.InRange(Math.IEEERemainder(atom.Azimuth!.Value, 360), -20.001, 30.001));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(Method.Gridless)]
    public void ASectorChoosesAmongTheAliasesOfALine(Method? method)
    {
        var estimate =
            Scene(Uniform(6, 3), 10, 100, Units.Frequency(50)).Estimate(0, new() { Sector = new(30, 70), Method = method });

        Assert.Equal(50, Assert.Single(estimate.Sources).Angle, 0.3);
        Assert.DoesNotContain(WarningKind.Ambiguous, estimate.Kinds());
    }

    [Fact]
    public void ASourceOutsideTheSectorLeavesNoGhostInIt()
    {
        var y = Record(Circle, 10, 1, (40, 30), (130, 20));
        var options = new DirectionOptions { Geometry = Circle, Sector = new(0, 90) };
        var estimate = Directions.Estimate(y, options);

        estimate.Finds(2, (40, 30));
        Assert.Equal([WarningKind.OutsideSector], estimate.Kinds());
        Assert.True(Directions.Estimate(y, options with { Refine = false }).Optimum!.IsCertified);
    }

    [Fact]
    public void BadGeometriesAreRefused()
    {
        var y = Record(Circle, 10, 1, (40, 30));
        void Refused(string words, DirectionOptions options) => Assert.Contains(
            words, Assert.Throws<ArgumentException>(() => Directions.Estimate(y, options)).Message, StringComparison.Ordinal);

        Refused("8 rows for 9 sensors", new() { Geometry = Line });
        Refused("sensor 3 is repeated for sensor 9", new() { Geometry = [.. Circle[..8], Circle[2]] });
        Refused("finite", new() { Geometry = [.. Circle[..8], new(double.NaN, 0)] });
        Refused("unit", new() { Geometry = Position.Circle(9, 1e4) });
        Refused("not both", new() { Geometry = Circle, Positions = Uniform(9) });
        Refused("needs a geometry", new() { Elevation = 0 });
        Refused("between -90 and 90", new() { Geometry = Circle, Elevation = 90 });
        Refused("empty", new() { Geometry = Circle, Sector = new(10, 10) });
        Refused("lower one first", new() { Sector = new(10, -10) });
        Refused("on a line", new() { Geometry = Circle, Method = Method.RootMusic });
    }

    private static Position[] Shape(string name) => name switch { "circle" => Circle, "grid" => Grid(4, 3, 0.9), _ => Solid };
}
