using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Arrays;
using SparrowSdp.Sparrow.Numerics;
using static System.FormattableString;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>Checks the caller's matrix, warns of what looks wrong in it, leaves out dead sensors and normalises the rest.</summary>
internal static class Intake
{
    private const double LargestPower = Limits.LargestSample * Limits.LargestSample;

    /// <summary>How far a covariance may be from Hermitian and semidefinite, relative to its size: a file's rounding.</summary>
    private const double CovarianceTolerance = 1e-3;

    public static Measurements Snapshots(Matrix<Complex> snapshots, DirectionOptions options, List<Warning> warnings)
    {
        var (m, n) = (snapshots.RowCount, snapshots.ColumnCount);
        Limits.CheckShape(m, n);
        if (options.Positions is null && n > 1 && m >= 64 && m > 8 * n && n <= 32)
        {
            warnings.Add(new(WarningKind.Transposed,
                Invariant($"The data were read as {m} sensors and only {n} snapshots. If the rows are snapshots, transpose them.")));
        }

        var y = ComplexMatrix.From(snapshots);
        var powers = y.RowPowers();
        var (array, rows, scale) = Inspect(y, powers, 1.0 / n, options, warnings);
        y = y.SelectRows(rows);
        y.Scale(1 / scale);
        return Measurements.FromSnapshots(array, y, scale, rows);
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
        var powers = new double[m];
        for (int i = 0; i < m; i++)
        {
            powers[i] = r[i, i].Magnitude;
        }

        CheckFinite(r);
        var (array, rows, scale) = Inspect(r, powers, 1, options, warnings);
        r = r.SelectRows(rows).Adjoint().SelectRows(rows).Adjoint();
        r.Scale(1 / scale / scale);
        return new Measurements(array, FactorCovariance(r), snapshots, scale, rows);
    }

    private static ComplexMatrix FactorCovariance(ComplexMatrix r)
    {
        double allowed = CovarianceTolerance * CovarianceTolerance * r.SquaredNorm();
        var skew = r.Adjoint();
        skew.Add(-1, r);
        if (skew.SquaredNorm() > allowed)
        {
            throw Require.Refusal($"The covariance is not Hermitian. If the matrix holds snapshots, pass it as snapshots.");
        }

        r.Add(0.5, skew);
        var factor = HermitianEigen.Of(r).SquareRoot();
        r.Add(-1, factor.OuterGram());
        return r.SquaredNorm() <= allowed
            ? factor
            : throw Require.Refusal($"The covariance has a negative eigenvalue, so it is not the covariance of any data.");
    }

    private static (SensorArray Array, int[] Rows, double Scale) Inspect(
        ComplexMatrix data, double[] powers, double weight, DirectionOptions options, List<Warning> warnings)
    {
        double total = 0;
        foreach (double power in powers)
        {
            total += power * weight;
        }

        if (!(total < LargestPower) || (total < 1 / LargestPower && !data.IsZero()))
        {
            CheckFinite(data);
            throw Require.Refusal($"The samples' magnitude must be between 1e-140 and 1e140. Change their unit.");
        }

        var all = SensorArray.Check(options.Positions, data.Rows);
        if (options.ChannelNumbers is { } numbers && numbers.Count != data.Rows)
        {
            throw Require.Refusal($"There are {numbers.Count} channel numbers for {data.Rows} sensors (rows).");
        }

        int[] rows = LiveRows(powers, total == 0, options, warnings);
        if (total > 0)
        {
            WarnOfDuplicates(data, powers, options, warnings);
            if (data.IsReal())
            {
                warnings.Add(new(WarningKind.RealValued, "The samples are real, so each direction and its mirror image about "
                    + "broadside fit equally well. Convert them to complex (I/Q) samples at the frequency of interest."));
            }
        }

        var live = new double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            live[i] = all[rows[i]];
        }

        return (new SensorArray(live), rows, total > 0 ? Math.Sqrt(total / rows.Length) : 1);
    }

    private static void CheckFinite(ComplexMatrix data)
    {
        for (int j = 0; j < data.Columns; j++)
        {
            for (int i = 0; i < data.Rows; i++)
            {
                if (!Complex.IsFinite(data[i, j]))
                {
                    throw Require.Refusal($"The value in row {i + 1}, column {j + 1} is not a finite number.");
                }
            }
        }
    }

    private static int[] LiveRows(double[] powers, bool keepAll, DirectionOptions options, List<Warning> warnings)
    {
        var (rows, count) = (new int[powers.Length], 0);
        for (int i = 0; i < powers.Length; i++)
        {
            if (powers[i] > 0 || keepAll)
            {
                rows[count++] = i;
            }
        }

        if (count < powers.Length)
        {
            warnings.Add(DeadChannels(powers, options));
        }

        return count >= 2 ? rows[..count] : throw Require.Refusal($"Only one sensor is not all zeros; a direction needs two.");
    }

    private static int Channel(int row, DirectionOptions options) => options.ChannelNumbers?[row] ?? row + 1;

    private static Warning DeadChannels(double[] powers, DirectionOptions options)
    {
        const int Named = 20;
        int[] dead = [.. Enumerable.Range(0, powers.Length).Where(row => powers[row] == 0).Select(row => Channel(row, options))];
        string names = string.Join(", ", dead.Take(Named)) + (dead.Length > Named ? $" and {dead.Length - Named} more" : "");
        return new(WarningKind.DeadChannel, dead.Length == 1
            ? $"Channel {names} is all zeros and was left out as a missing sensor."
            : $"Channels {names} are all zeros and were left out as missing sensors.");
    }

    /// <summary>Warns of two equal rows, unless all are equal: that is a source at broadside with no noise.</summary>
    private static void WarnOfDuplicates(ComplexMatrix data, double[] powers, DirectionOptions options, List<Warning> warnings)
    {
        const int FewestColumns = 4, MostRows = 1024;
        if (data.Columns < FewestColumns || data.Rows > MostRows)
        {
            return;
        }

        var (pairs, first, second) = (0, 0, 0);
        for (int i = 1; i < data.Rows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (powers[i] == powers[j] && powers[i] > 0 && data.RowsEqual(i, j))
                {
                    (pairs, first, second) = (pairs + 1, Channel(j, options), Channel(i, options));
                    break;
                }
            }
        }

        if (pairs > 0 && pairs < data.Rows - 1)
        {
            warnings.Add(new(WarningKind.DuplicateChannel,
                Invariant($"Channels {first} and {second} hold the very same samples. If one is a copy, leave it out.")));
        }
    }
}
