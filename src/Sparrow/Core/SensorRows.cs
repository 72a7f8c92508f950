using System.Numerics;

namespace SparrowSdp.Sparrow;

/// <summary>What is done to each sensor's row of a matrix.</summary>
internal static class SensorRows
{
    /// <summary>diag(factors)·X, as a new matrix.</summary>
    public static ComplexMatrix TimesRows(this ComplexMatrix x, Complex[] factors) =>
        new(x.Rows, x.Columns, (m, n) => factors[m] * x[m, n]);

    /// <summary>A new matrix with each entry cut to the modulus 1. Zeros stay.</summary>
    public static ComplexMatrix Phases(this ComplexMatrix x) =>
        new(x.Rows, x.Columns, (m, n) => x[m, n] == 0 ? 0 : x[m, n] / x[m, n].Magnitude);

    /// <summary>Each row's mean, as a column.</summary>
    public static ComplexMatrix RowMeans(this ComplexMatrix x)
    {
        var means = new ComplexMatrix(x.Rows, 1);
        for (int n = 0; n < x.Columns; n++)
        {
            Vectors.Add(means.Column(0), 1, x.Column(n));
        }

        return means.Scale(1.0 / x.Columns);
    }

    /// <summary>A new matrix with each row's mean taken off.</summary>
    public static ComplexMatrix Centred(this ComplexMatrix x)
    {
        ComplexMatrix means = x.RowMeans(), centred = x.Copy();
        for (int n = 0; n < x.Columns; n++)
        {
            Vectors.Add(centred.Column(n), -1, means.Column(0));
        }

        return centred;
    }
}
