using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>
/// Checks the caller's matrix, warns of what looks wrong in it, leaves out faulty sensors and normalises the rest.
/// </summary>
internal static class Intake
{
    private const double LargestPower = Limits.LargestSample * Limits.LargestSample;

    /// <summary>How far a covariance may be from Hermitian and semidefinite, relative to its size: a file's rounding.</summary>
    private const double CovarianceTolerance = 1e-3;

    /// <summary>
    /// From this many rows on, with at most so many columns and so many rows to each, the rows may be snapshots.
    /// </summary>
    private const int TransposedRows = 64, TransposedColumns = 32, TransposedRatio = 8;

    public static Measurements Snapshots(Matrix<Complex> snapshots, DirectionOptions options, List<Warning> warnings)
    {
        var (m, n) = (snapshots.RowCount, snapshots.ColumnCount);
        Limits.CheckShape(m, n);
        if (options is { Positions: null, Geometry: null }
            && n > 1 && m >= TransposedRows && m > TransposedRatio * n && n <= TransposedColumns)
        {
            warnings.Add(new(WarningKind.Transposed,
                Invariant($"The data were read as {m} sensors and {n} snapshots. If rows are snapshots, transpose them.")));
        }

        var y = ComplexMatrix.From(snapshots);
        Clipping.Check(y, options, warnings);
        y = Corrections(options, m) is { } corrections ? y.TimesRows(corrections) : y;
        var (array, rows, scale) = Inspect(y, y.RowPowers(), 1.0 / n, options, warnings);
        return Measurements.FromSnapshots(array, y.SelectRows(rows).Scale(1 / scale), scale, rows);
    }

    public static Measurements Covariance(
        Matrix<Complex> covariance, int snapshots, DirectionOptions options, List<Warning> warnings)
    {
        int m = covariance.RowCount;
        if (covariance.ColumnCount != m)
        {
            throw Require.Refusal($"A covariance must be square, but this one is {m} by {covariance.ColumnCount}.");
        }

        Require.InRange(snapshots, 1, int.MaxValue, "The number of snapshots");
        Limits.CheckShape(m, m);
        var r = ComplexMatrix.From(covariance);
        CheckFinite(r);
        r = Corrections(options, m) is { } corrections ? r.TimesRows(corrections).Adjoint().TimesRows(corrections).Adjoint() : r;
        double[] powers = Array.ConvertAll(Reals.Range(m), i => r[i, i].Magnitude);
        var (array, rows, scale) = Inspect(r, powers, 1, options, warnings);
        r = r.SelectRows(rows).Adjoint().SelectRows(rows).Adjoint().Scale(1 / scale / scale);
        return new Measurements(array, FactorCovariance(r), snapshots, scale, rows);
    }

    /// <summary>What each row is multiplied by, if gains were given. A gain of zero marks a dead sensor.</summary>
    public static Complex[]? Corrections(DirectionOptions options, int rows) => options.Gains switch
    {
        null => null,
        { Count: var count } when count != rows =>
            throw Require.Refusal($"There are {count} gains for {rows} sensors (rows). Give one for each."),
        var gains when !gains.All(Complex.IsFinite) || gains.All(gain => gain == 0) =>
            throw Require.Refusal($"Every gain must be a finite number, and not all of them zero."),
        var gains => [.. gains.Select(gain => gain == 0 ? 0 : 1 / gain)],
    };

    private static ComplexMatrix FactorCovariance(ComplexMatrix r)
    {
        double allowed = CovarianceTolerance * CovarianceTolerance * r.SquaredNorm();
        var skew = r.Adjoint().Add(-1, r);
        if (skew.SquaredNorm() > allowed)
        {
            throw Require.Refusal($"The covariance is not Hermitian. If the matrix holds snapshots, pass it as snapshots.");
        }

        var factor = Eigenpairs.Of(r.Add(0.5, skew)).SquareRoot();
        return r.Add(-1, factor.OuterGram()).SquaredNorm() <= allowed
            ? factor
            : throw Require.Refusal($"The covariance has a negative eigenvalue, so it is not the covariance of any data.");
    }

    private static (Manifold Array, int[] Rows, double Scale) Inspect(
        ComplexMatrix data, double[] powers, double weight, DirectionOptions options, List<Warning> warnings)
    {
        double total = weight * Reals.Sum(powers);
        if (!double.IsFinite(total))
        {
            CheckFinite(data);
        }

        CheckPower(total, isZero: total == 0 && data.IsZero());
        var placement = new Placement(options, data.Rows);
        if (total == 0)
        {
            return (placement.Everywhere(Reals.Range(data.Rows), warnings), Reals.Range(data.Rows), 1);
        }

        if (data.IsReal())
        {
            warnings.Add(new(WarningKind.RealValued, "The samples are real, so each direction and its mirror image about "
                + "broadside fit equally well. Convert them to complex (I/Q) samples at the frequency of interest."));
        }

        int[] rows = Channels.Usable(data, powers, options, warnings);
        return (placement.Everywhere(rows, warnings), rows,
            Math.Sqrt(weight * Reals.Sum(Reals.Pick(powers, rows)) / rows.Length));
    }

    public static void CheckPower(double power, bool isZero)
    {
        if (!(power < LargestPower) || (power < 1 / LargestPower && !isZero))
        {
            throw Require.Refusal($"The samples' magnitude must be between 1e-140 and 1e140. Change their unit.");
        }
    }

    public static void CheckFinite(ComplexMatrix data, long columnsBefore = 0)
    {
        for (int j = 0; j < data.Columns; j++)
        {
            for (int i = 0; i < data.Rows; i++)
            {
                if (!Complex.IsFinite(data[i, j]))
                {
                    throw Require.Refusal($"The value in row {i + 1}, column {columnsBefore + j + 1} is not a finite number.");
                }
            }
        }
    }
}
