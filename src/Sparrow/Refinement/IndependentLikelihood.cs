using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;
using static SparrowSdp.Sparrow.Numerics.Simd;

namespace SparrowSdp.Sparrow.Refinement;

/// <summary>
/// The likelihood of uncorrelated sources, N(ln det Q + tr Q⁻¹R) with Q = APAᴴ + σ²I and P diagonal. In a <see cref="Fit"/> the
/// magnitudes are powers and the floor is σ². A search tries dozens of fits, so they share the matrices of the array's order.
/// </summary>
internal sealed class IndependentLikelihood
{
    private readonly ComplexMatrix dataAdjoint, q, inverse, whitened, w;
    private (Fit Fit, ComplexMatrix Steering, Cholesky Factor)? last;

    public IndependentLikelihood(SourceModel model)
    {
        var (m, r) = (model.Data.Factor.Rows, model.Data.Factor.Columns);
        (Model, dataAdjoint) = (model, model.Data.Factor.Adjoint());
        (q, inverse, whitened, w) = (new(m, m), new(m, m), new(r, m), new(m, r));
    }

    public SourceModel Model { get; }

    /// <summary>Null if Q is not positive definite.</summary>
    public double? Cost(Fit fit)
    {
        var steering = Model.Array.Steering(fit.Frequencies);
        q.SetWeightedOuterGram(steering, fit.Magnitudes);
        q.AddToDiagonal(fit.Floor);
        last = Cholesky.InPlace(q) is { } factor ? (fit, steering, factor) : null;
        dataAdjoint.Data.CopyTo(whitened.Data, 0);
        return Model.Weight * (last?.Factor.LogDeterminant() + last?.Factor.DivideByAdjoint(whitened).SquaredNorm());
    }

    /// <summary>
    /// N tr((Q⁻¹ − Q⁻¹RQ⁻¹)Qᵢ) and N tr(Q⁻¹QᵢQ⁻¹Qⱼ), for the powers, then the frequencies, then σ². The fit must have a cost.
    /// </summary>
    public (double[] Gradient, SymmetricMatrix Information) Derivatives(Fit fit)
    {
        if (!ReferenceEquals(last?.Fit, fit))
        {
            Cost(fit);
        }

        var (_, steering, factor) = last!.Value;
        Array.Clear(inverse.Data);
        inverse.AddToDiagonal(1);
        factor.Divide(inverse);
        Array.Clear(w.Data);
        w.AddProduct(1, inverse, Model.Data.Factor);

        using var temporaries = Temporaries.Begin();
        var (count, p, n, noise) = (fit.Count, fit.Magnitudes, Model.Weight, 2 * fit.Count);
        var z = Model.Array.WithDerivatives(steering, 1);
        var v = inverse.Times(z);
        var (gamma, pi) = (z.HermitianAdjointTimes(v), w.AdjointTimes(z));
        var (gradient, information) = (new double[noise + 1], new SymmetricMatrix(noise + 1));
        gradient[noise] = n * (inverse.Trace() - w.SquaredNorm());
        information[noise, noise] = n * inverse.SquaredNorm();
        for (int j = 0, dj = count; j < count; j++, dj++)
        {
            gradient[j] = n * (gamma[j, j].Real - pi.SquaredNorm(j));
            gradient[dj] = 2 * n * p[j] * (gamma[j, dj] - ComplexMatrix.Dot(pi, j, pi, dj)).Real;
            information[j, noise] = n * v.SquaredNorm(j);
            information[dj, noise] = 2 * n * p[j] * ComplexMatrix.Dot(v, j, v, dj).Real;
            for (int i = 0, di = count; i < count; i++, di++)
            {
                information[i, j] = n * gamma[i, j].SquaredMagnitude();
                information[i, dj] = 2 * n * p[j] * RealDot(gamma[i, dj], gamma[i, j]);
                information[di, dj] =
                    2 * n * p[i] * p[j] * (RealDot(gamma[i, dj], gamma[di, j]) + RealDot(gamma[i, j], gamma[di, dj]));
            }
        }

        return (gradient, information);
    }
}
