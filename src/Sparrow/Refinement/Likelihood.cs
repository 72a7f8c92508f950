using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow.Refinement;

/// <summary>
/// The stochastic likelihood at given frequencies, maximised over the noise power and the source covariance P ⪰ 0. With U an
/// orthonormal basis of the steering vectors, the eigenvalues lᵢ of UᴴRU that exceed σ² are signal, and σ² is the mean of what is
/// left of R. Keeping P semidefinite is what makes this hold for one snapshot and for coherent sources.
/// </summary>
internal sealed class Likelihood
{
    private readonly Cholesky gram;
    private readonly ComplexMatrix coordinates;
    private readonly HermitianEigen spectrum;
    private readonly int rank;

    private Likelihood(SourceModel model, double[] frequencies, ComplexMatrix steering, Cholesky gram)
    {
        (Model, Frequencies, Steering, this.gram) = (model, frequencies, steering, gram);
        coordinates = gram.DivideByAdjoint(model.Data.Factor.AdjointTimes(steering));
        Signals = gram.DivideByFactor(coordinates.Copy());
        spectrum = HermitianEigen.Of(IsWide ? coordinates.OuterGram() : coordinates.Gram());

        var (m, values, rest) = (steering.Rows, spectrum.Values, Residual().SquaredNorm());
        for (rank = values.Length; rank > 0 && values[rank - 1] <= Math.Max(rest / (m - rank), model.LeastNoise); rank--)
        {
            rest += Math.Max(values[rank - 1], 0);
        }

        NoisePower = Math.Max(rest / (m - rank), model.LeastNoise);
        double cost = ((m - rank) * Math.Log(NoisePower)) + (rest / NoisePower);
        for (int i = 0; i < rank; i++)
        {
            cost += Math.Log(values[i]) + 1;
        }

        Cost = model.Weight * cost;
    }

    public SourceModel Model { get; }

    /// <summary>One for each source.</summary>
    public double[] Frequencies { get; }

    public int Count => Frequencies.Length;

    /// <summary>A, for the frequencies of <see cref="SourceModel.Expand"/>.</summary>
    public ComplexMatrix Steering { get; }

    /// <summary>The frequencies, the entries of P, and σ².</summary>
    public int Parameters => Count + (Count * Count) + 1;

    public double NoisePower { get; }

    /// <summary>The noise power without the bias of having fitted some of the noise.</summary>
    public double UnbiasedNoisePower => Math.Max(NoisePower / Model.Freedom(Count), Model.LeastNoise);

    /// <summary>The negative log-likelihood, up to a constant.</summary>
    public double Cost { get; }

    /// <summary>Xᴴ for the least-squares signals X = A⁺B.</summary>
    public ComplexMatrix Signals { get; }

    private bool IsWide => coordinates.Rows < coordinates.Columns;

    private ComplexMatrix SignalVectors =>
        rank == spectrum.Values.Length ? spectrum.Vectors : spectrum.Vectors.SelectColumns(0, rank);

    /// <summary>Null if the steering vectors are dependent to within rounding.</summary>
    public static Likelihood? At(SourceModel model, double[] frequencies)
    {
        var steering = model.Array.Steering(model.Expand(frequencies));
        return Cholesky.InPlace(steering.Gram(), 1e-10 * steering.Rows) is { } gram
            ? new(model, frequencies, steering, gram)
            : null;
    }

    /// <summary>(I − UUᴴ)B, in the model's <see cref="SourceModel.Scratch"/>.</summary>
    public ComplexMatrix Residual()
    {
        Model.Data.Factor.Data.CopyTo(Model.Scratch.Data, 0);
        Model.Scratch.AddProductWithAdjoint(-1, Steering, Signals);
        return Model.Scratch;
    }

    /// <summary>U.</summary>
    public ComplexMatrix Basis() => Steering.Times(InverseFactor());

    /// <summary>A factor F of the source covariance, P = FFᴴ.</summary>
    public ComplexMatrix CovarianceFactor() => Weighted(Signals.AdjointTimes(Modes()), l => Math.Sqrt(1 - (NoisePower / l)));

    /// <summary>The power that each source explains and that the others could not take over.</summary>
    public double[] Contributions()
    {
        using var temporaries = Temporaries.Begin();
        var (inverse, result) = (InverseFactor().RowPowers(), new double[Count]);
        for (int k = 0; k < Count; k++)
        {
            result[k] = Signals.SquaredNorm(k) / inverse[k];
        }

        return result;
    }

    /// <summary>
    /// The cost's gradient by the sources' frequencies, and their Fisher information 2N Re[(DᴴΠ⊥D) ∘ (PAᴴR⁻¹AP)ᵀ]/σ².
    /// </summary>
    public (double[] Gradient, SymmetricMatrix Information) Derivatives()
    {
        using var temporaries = Temporaries.Begin();
        var derivative = Model.Array.Derivative(Steering);
        var curvature = derivative.Gram();
        curvature.Add(-1, gram.DivideByAdjoint(derivative.AdjointTimes(Steering)).OuterGram());
        var modes = Modes();
        var (loadings, unexplained) = (Signals.AdjointTimes(modes), Model.Data.Factor.Times(modes));
        unexplained.AddProduct(-1, Steering, loadings);
        var pull = unexplained.AdjointTimes(derivative);
        var push = Weighted(loadings, l => (1 / NoisePower) - (1 / l)).Adjoint();
        var strength = Weighted(loadings, l => (1 - (NoisePower / l)) / Math.Sqrt(NoisePower)).OuterGram();

        // A mirror image moves against its source, and doubles the source's terms as the weight halves them.
        var (gradient, information, n) = (new double[Count], new SymmetricMatrix(Count), 2.0 * Model.Data.SnapshotCount);
        for (int j = 0; j < Count; j++)
        {
            gradient[j] = -n * ComplexMatrix.Dot(push, j, pull, j).Real;
            for (int i = 0; i <= j; i++)
            {
                double mirrored = Model.IsMirrored ? Simd.RealDot(curvature[i, Count + j], strength[i, Count + j]) : 0;
                information[i, j] = n * (Simd.RealDot(curvature[i, j], strength[i, j]) - mirrored);
            }
        }

        return (gradient, information);
    }

    /// <summary>V, the right singular vectors of UᴴB that carry signal.</summary>
    private ComplexMatrix Modes() =>
        IsWide ? SignalVectors : coordinates.Times(SignalVectors).ScaleColumns(i => 1 / Math.Sqrt(spectrum.Values[i]));

    /// <summary>L⁻ᴴ for AᴴA = LLᴴ.</summary>
    private ComplexMatrix InverseFactor() => gram.DivideByAdjoint(ComplexMatrix.Identity(Steering.Columns));

    /// <summary>A copy with each column scaled by a function of its signal eigenvalue.</summary>
    private ComplexMatrix Weighted(ComplexMatrix matrix, Func<double, double> weight)
    {
        var result = matrix.Copy();
        for (int i = 0; i < rank; i++)
        {
            result.ScaleColumn(i, weight(spectrum.Values[i]));
        }

        return result;
    }
}
