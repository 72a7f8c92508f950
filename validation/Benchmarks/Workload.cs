using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp;
using SparrowSdp.Sparrow;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>What every SPARROW timing solves: two sources at 10 dB on a uniform array, the noise power known.</summary>
internal sealed class Workload
{
    public Workload(int sensors, int snapshots)
    {
        Scene = new Scene
        {
            Positions = [.. Enumerable.Range(0, Math.Max(sensors, 0)).Select(position => (double)position)],
            Frequencies = [0.35, 0.5],
            SnrDecibels = 10,
            Snapshots = snapshots,
        };
        Y = Scene.Simulate(seed: 1);
    }

    public Scene Scene { get; }

    public Matrix<Complex> Y { get; }

    public DirectionOptions Options(Method method, int threads = 1) =>
        new() { Method = method, NoisePower = Scene.NoisePower, Refine = false, Threads = threads };

    public Optimum Estimate(Method method, int threads = 1) => Directions.Estimate(Y, Options(method, threads)).Optimum!;

    public Matrix<Complex> Covariance() => Y.ConjugateTransposeAndMultiply(Y) / Y.ColumnCount;

    /// <summary>The paper's regularisation.</summary>
    public double Lambda => Math.Sqrt(Scene.NoisePower * Y.RowCount * Math.Log(Y.RowCount));

    /// <summary>A matrix B with at most M columns, such that BBᴴ is the covariance.</summary>
    public Matrix<Complex> Factor() =>
        Y.ColumnCount <= Y.RowCount ? Y / Math.Sqrt(Y.ColumnCount) : Covariance().Cholesky().Factor;

    /// <summary>The paper's program as a user would type it.</summary>
    public Model Typed() => Gridless(Y);

    /// <summary>The same optimum from at most M columns with the same covariance: the form that the peers get.</summary>
    public Model Compact() => Gridless(Factor() * Math.Sqrt(Math.Min(Y.RowCount, Y.ColumnCount)));

    private Model Gridless(Matrix<Complex> y)
    {
        var (m, n) = (y.RowCount, y.ColumnCount);
        var model = new Model();
        var t = model.HermitianToeplitz(m);
        var u = model.Hermitian(n);
        model.Psd(Block([u, y.H], [y, t + Lambda * Identity(m)]));
        model.Psd(t);
        model.Minimize(u.Trace() / n + t.Trace() / m);
        return model;
    }
}
