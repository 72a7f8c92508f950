namespace SparrowSdp.Sparrow;

/// <summary>An array's data, divided by <see cref="Scale"/> so that the mean power at a sensor is 1 (or all is zero).</summary>
internal sealed class Measurements(Manifold manifold, ComplexMatrix factor, int snapshotCount, double scale, int[] rows)
{
    private ComplexMatrix? snapshots;

    public Manifold Manifold => manifold;

    /// <summary>M.</summary>
    public int Sensors => manifold.Sensors;

    /// <summary>B, with BBᴴ = R and at most min(M, N) columns. SPARROW depends on the data through B alone.</summary>
    public ComplexMatrix Factor => factor;

    /// <summary>N.</summary>
    public int SnapshotCount => snapshotCount;

    public double Scale => scale;

    /// <summary>The row of the caller's matrix that each sensor came from.</summary>
    public int[] Rows => rows;

    /// <summary>
    /// Y. When only R was given, a stand-in with the same YYᴴ divided by its own number of columns, which may differ from N.
    /// </summary>
    public ComplexMatrix Snapshots => snapshots ??= factor.Times(Math.Sqrt(factor.Columns));

    /// <summary>Whether <see cref="Snapshots"/> are those that were recorded, in their order.</summary>
    public bool HasSnapshots { get; private init; }

    public static Measurements FromSnapshots(Manifold manifold, ComplexMatrix y, double scale, int[] rows) =>
        new(manifold, FactorOf(y), y.Columns, scale, rows) { snapshots = y, HasSnapshots = true };

    /// <summary>A matrix B with BBᴴ = YYᴴ/N and at most min(M, N) columns.</summary>
    public static ComplexMatrix FactorOf(ComplexMatrix y) =>
        (y.Columns <= y.Rows ? y : CholeskyFactor.Semidefinite(y.OuterGram())).Times(1 / Math.Sqrt(y.Columns));

    /// <summary>The same data for a result to keep: without Y, which can be large.</summary>
    public Measurements WithoutSnapshots() => new(manifold, factor, snapshotCount, scale, rows);

    /// <summary>The same data, searched over another range of directions.</summary>
    public Measurements On(Manifold other) =>
        new(other, factor, snapshotCount, scale, rows) { snapshots = snapshots, HasSnapshots = HasSnapshots };

    /// <summary>R.</summary>
    public ComplexMatrix Covariance() => factor.OuterGram();
}
