using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Presolve;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Sdp.Tests.Kkt;

/// <summary>The structures that the Newton system treats specially.</summary>
public enum Pattern
{
    Toeplitz,
    MissingSensors,
    AtomicNorm,
    RankOne,
    TouchedBlock,
    StandardForm,
}

/// <summary>Small random models, each with one <see cref="Pattern"/>.</summary>
internal sealed class StructuredModels(int seed)
{
    private readonly Random random = new(seed);
    private int order;

    public Matrix<Complex> Matrix(int rows, int columns, bool complex = true) => Matrix<Complex>.Build.Dense(
        rows, columns, (_, _) => new Complex(random.NextDouble() - 0.5, complex ? random.NextDouble() - 0.5 : 0));

    public Matrix<Complex> PositiveDefinite(int order, bool complex = true)
    {
        var factor = Matrix(order, order + 2, complex);
        var product = factor * factor.H;
        return (product + product.H) / 2;
    }

    public double Positive() => 0.1 + random.NextDouble();

    public Model Build(Pattern pattern, int m)
    {
        var model = new Model();
        int n = order = random.Next(2, 4);
        double scale = Math.Pow(10, random.Next(-2, 3)), lambda = scale * Positive() / 4;
        Expression y = scale * Matrix(m, n), u = model.Hermitian(n);
        if (pattern == Pattern.StandardForm)
        {
            var free = model.Real();
            model.Psd(u);
            model.Equal(u.Trace() + free, scale);
            model.AtLeast((PositiveDefinite(n) * u).Trace(), free + 2 * scale);
            model.Minimize((PositiveDefinite(n) * u).Trace() + 0.001 * free);
            return model;
        }

        var (covariance, size) = Covariance(model, pattern, m);
        if (pattern == Pattern.AtomicNorm)
        {
            var fitted = Block([model.Complex(m), y[.., 1..]]);
            (y, size) = (fitted, size + SumOfSquares(fitted - y) / lambda);
        }

        model.Psd(Block([u, y.H], [y, covariance + lambda * Identity(m)]));
        if (pattern == Pattern.TouchedBlock)
        {
            model.AtMost((PositiveDefinite(n) * u).Trace(), size);
        }

        model.Minimize(u.Trace() / n + size);
        return model;
    }

    /// <summary>
    /// Eliminates the last model's matrix variable, which is its first, though the planner may not at these sizes.
    /// </summary>
    public EliminationPlan Eliminate(ConicData data)
    {
        var plan = EliminationPlan.None(data);
        foreach (var (k, block) in data.Blocks.Index().Where(pair => pair.Item.Cone.Kind != ConeKind.Zero))
        {
            Array.ForEach(block.Terms, term => plan.Rows[k][term.Row % block.Cone.Size] |= term.Variable < order * order);
            plan.Replaced.AddRange(Owner.Find(block, k).Where(owner => block.Cone.IsMatrix && owner.Variable < order * order));
        }

        return plan;
    }

    private (Expression Matrix, Expression Size) Covariance(Model model, Pattern pattern, int m)
    {
        if (pattern == Pattern.RankOne)
        {
            Expression a = Matrix(m, m + 2), s = model.Real(m + 2);
            model.AtLeast(s, 0);
            return (a * Diagonal(s) * a.H, s.Sum());
        }

        int aperture = pattern == Pattern.MissingSensors ? m + 1 : m, gap = aperture > m ? random.Next(1, m) : m;
        Expression select =
            Matrix<double>.Build.Dense(m, aperture, (row, column) => column == (row < gap ? row : row + 1) ? 1 : 0);
        var t = model.HermitianToeplitz(aperture);
        model.Psd(t);
        return (select * t * select.H, t[0, 0]);
    }
}
