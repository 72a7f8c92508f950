namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// The likelihood of uncorrelated sources, N(ln det Q + tr Q⁻¹R) with Q = APAᴴ + σ²I and P diagonal. Its argument holds the
/// powers as magnitudes and σ² as the floor. A search tries dozens of fits, so they share the memory of Q.
/// </summary>
internal sealed class IndependentLikelihood(SourceModel model)
{
    private readonly ComplexMatrix dataAdjoint = model.Factor.Adjoint(), q = new(model.Data.Sensors, model.Data.Sensors);

    /// <summary>The last sources that had a cost, with their A before whitening and the factor of their Q.</summary>
    private (AtomSet Sources, ComplexMatrix Steering, CholeskyFactor Factor)? last;

    public SourceModel Model => model;

    /// <summary>Null if Q is not positive definite.</summary>
    public double? Cost(AtomSet sources)
    {
        var steering = model.Manifold.Steering(sources.Locations);
        using var temporaries = Temporaries.Begin();
        var scaled = model.Noise.Whiten(steering).Copy().ScaleColumns(k => Math.Sqrt(sources.Magnitudes[k]));
        var factor = CholeskyFactor.InPlace(q.SetOuterGram(scaled).AddToDiagonal(sources.Floor));
        last = factor is null ? null : (sources, steering, factor);
        return factor is null ? null
            : model.Cost(factor.LogDeterminant() + factor.DivideByAdjoint(dataAdjoint.Copy()).SquaredNorm());
    }

    /// <summary>
    /// N tr((Q⁻¹ − Q⁻¹RQ⁻¹)Qᵢ) and N tr(Q⁻¹QᵢQ⁻¹Qⱼ), for the powers, then the locations axis by axis, then σ². The sources must
    /// have a cost.
    /// </summary>
    public (double[] Gradient, SymmetricMatrix Information) Derivatives(AtomSet sources)
    {
        if (!ReferenceEquals(last?.Sources, sources))
        {
            Cost(sources);
        }

        // With Z = [A, A′], parameter i of source k has Qᵢ = cᵢ(zᵢaₖᴴ + aₖzᵢᴴ)/2: cᵢ is 1 for its power and 2pₖ for a move.
        using var temporaries = Temporaries.Begin();
        var inverse = last!.Value.Factor.Divide(ComplexMatrix.Identity(q.Rows));
        var z = model.Noise.Whiten(model.Manifold.Derivatives(sources.Locations, last.Value.Steering, 0, 1));
        ComplexMatrix w = inverse.Times(model.Factor), v = inverse.Times(z);
        ComplexMatrix gamma = z.HermitianAdjointTimes(v), pi = w.AdjointTimes(z);
        int count = sources.Count, noise = z.Columns;
        var (gradient, information) = (new double[noise + 1], new SymmetricMatrix(noise + 1));
        gradient[noise] = model.Weight * (inverse.Trace() - w.SquaredNorm());
        information[noise, noise] = model.Weight * inverse.SquaredNorm();
        for (int j = 0; j < noise; j++)
        {
            int l = j % count;
            double weight = model.Weight * (j < count ? 1 : 2 * sources.Magnitudes[l]);
            gradient[j] = weight * (gamma[l, j] - ComplexMatrix.Dot(pi, l, pi, j)).Real;
            information[j, noise] = weight * ComplexMatrix.RealDot(v, l, v, j);
            for (int i = j, k = l; i < noise; i++, k = k + 1 < count ? k + 1 : 0)
            {
                double sum = RealDot(gamma[k, j], gamma[i, l]) + RealDot(gamma[k, l], gamma[i, j]);
                information[i, j] = weight * (i < count ? 0.5 : sources.Magnitudes[k]) * sum;
            }
        }

        return (gradient, information);
    }
}
