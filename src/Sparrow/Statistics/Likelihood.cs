namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// The stochastic likelihood at given locations, maximised over the noise power and the source covariance P ⪰ 0. With U an
/// orthonormal basis of the steering vectors, the eigenvalues lᵢ of UᴴRU that exceed σ² are signal, and σ² is the mean of what is
/// left of R. Keeping P semidefinite is what makes this hold for one snapshot and for coherent sources.
/// </summary>
internal sealed class Likelihood : ISourceFit<Likelihood>
{
    /// <summary>Steering vectors count as dependent when less than this share of one lies outside the others' span.</summary>
    private const double Dependent = 1e-10;

    /// <summary>The factor of AᴴA.</summary>
    private readonly CholeskyFactor gram;

    /// <summary>A before whitening, and BᴴU.</summary>
    private readonly ComplexMatrix rawSteering, coordinates;

    /// <summary>The lᵢ, from the smaller of the two Gram matrices of the coordinates.</summary>
    private readonly Eigenpairs spectrum;

    /// <summary>The number of the lᵢ that are signal.</summary>
    private readonly int rank;

    private Likelihood(SourceModel model, Location[] locations, ComplexMatrix raw, ComplexMatrix steering, CholeskyFactor gram)
    {
        Model = model;
        Locations = locations;
        (rawSteering, Steering) = (raw, steering);
        this.gram = gram;
        coordinates = gram.DivideByAdjoint(model.Factor.AdjointTimes(steering));
        Signals = gram.DivideByFactor(coordinates.Copy());
        spectrum = Eigenpairs.Of(IsWide ? coordinates.OuterGram() : coordinates.Gram());

        int m = steering.Rows;
        double[] values = spectrum.Values;
        double rest = Residual().SquaredNorm();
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

        Cost = model.Cost(cost);
    }

    public SourceModel Model { get; }

    /// <summary>One for each source.</summary>
    public Location[] Locations { get; }

    public int Count => Locations.Length;

    /// <summary>A, whitened, for the locations of <see cref="Manifold.Expand"/>.</summary>
    public ComplexMatrix Steering { get; }

    /// <summary>The locations, the entries of P, and those of the noise.</summary>
    public int Parameters => (Model.Manifold.Dimension * Count) + (Count * Count) + 1 + Model.Noise.Parameters;

    public double NoisePower { get; }

    /// <summary>The noise power without the bias of having fitted some of the noise.</summary>
    public double UnbiasedNoisePower => Math.Max(NoisePower / Model.Freedom(Count), Model.LeastNoise);

    /// <summary>The negative log-likelihood, up to a constant.</summary>
    public double Cost { get; }

    /// <summary>The cost with the sources' thresholds added: the lower the better.</summary>
    public double Score => Cost + Model.Penalty(Count) - Model.Discount(Locations);

    /// <summary>Xᴴ for the least-squares signals X = A⁺B.</summary>
    public ComplexMatrix Signals { get; }

    public double WorkOfStep => (double)Steering.Rows * Steering.Columns * Steering.Columns;

    private bool IsWide => coordinates.Rows < coordinates.Columns;

    private ComplexMatrix SignalVectors =>
        rank == spectrum.Values.Length ? spectrum.Vectors : spectrum.Vectors.SelectColumns(0, rank);

    /// <summary>Null if the steering vectors are dependent to within rounding.</summary>
    public static Likelihood? At(SourceModel model, Location[] locations)
    {
        var raw = model.Manifold.Steering(model.Manifold.Expand(locations));
        var steering = model.Noise.Whiten(raw);
        var gram = CholeskyFactor.InPlace(steering.Gram(), Dependent * raw.Rows);
        return gram is null ? null : new(model, locations, raw, steering, gram);
    }

    public Likelihood? MovedTo(Location[] locations) => At(Model, locations);

    /// <summary>(I − UUᴴ)B, in the model's <see cref="SourceModel.Scratch"/>.</summary>
    public ComplexMatrix Residual()
    {
        Model.Factor.Data.CopyTo(Model.Scratch.Data, 0);
        return Model.Scratch.AddProductWithAdjoint(-1, Steering, Signals);
    }

    /// <summary>U.</summary>
    public ComplexMatrix Basis() => Steering.Times(InverseFactor());

    /// <summary>A factor F of the source covariance, P = FFᴴ.</summary>
    public ComplexMatrix CovarianceFactor() => Weighted(Signals.AdjointTimes(Modes()), l => Math.Sqrt(1 - (NoisePower / l)));

    /// <summary>The power that each source explains and that the others could not take over.</summary>
    public double[] Contributions()
    {
        using var temporaries = Temporaries.Begin();
        double[] inverse = InverseFactor().RowPowers();
        return Array.ConvertAll(Reals.Range(Count), k => Signals.SquaredNorm(k) / inverse[k]);
    }

    /// <summary>
    /// The cost's gradient by the sources' coordinates, axis by axis, and their Fisher information
    /// 2N Re[(DᴴΠ⊥D) ∘ (PAᴴR⁻¹AP)ᵀ]/σ², where D holds the derivatives of A and Π⊥ = I − UUᴴ.
    /// </summary>
    public (double[] Gradient, SymmetricMatrix Information) Derivatives()
    {
        using var temporaries = Temporaries.Begin();
        var derivative = Model.Noise.Whiten(Model.Manifold.Derivatives(Model.Manifold.Expand(Locations), rawSteering, 1, 1));
        var inSpan = gram.DivideByAdjoint(derivative.AdjointTimes(Steering));
        var curvature = derivative.Gram().AddProductWithAdjoint(-1, inSpan, inSpan);
        var modes = Modes();
        var loadings = Signals.AdjointTimes(modes);
        var pull = Model.Factor.Times(modes).AddProduct(-1, Steering, loadings).AdjointTimes(derivative);
        var push = Weighted(loadings, l => (1 / NoisePower) - (1 / l)).Adjoint();
        var strength = Weighted(loadings, l => (1 - (NoisePower / l)) / Math.Sqrt(NoisePower)).OuterGram();

        // A mirror image moves against its source, and doubles the source's terms as the weight halves them.
        int size = Model.Manifold.Dimension * Count;
        double n = 2.0 * Model.Data.SnapshotCount;
        var (gradient, information) = (new double[size], new SymmetricMatrix(size));
        for (int j = 0; j < size; j++)
        {
            var (l, dl) = SourceAndDerivative(j);
            gradient[j] = -n * ComplexMatrix.RealDot(push, l, pull, dl);
            for (int i = 0; i <= j; i++)
            {
                var (k, dk) = SourceAndDerivative(i);
                double mirrored = Model.Manifold.IsMirrored ? RealDot(curvature[dk, Count + dl], strength[k, Count + l]) : 0;
                information[i, j] = n * (RealDot(curvature[dk, dl], strength[k, l]) - mirrored);
            }
        }

        return (gradient, information);
    }

    /// <summary>The columns of A and of D that belong to a coordinate.</summary>
    private (int Source, int Derivative) SourceAndDerivative(int coordinate) =>
        (coordinate % Count, (coordinate / Count * Steering.Columns) + (coordinate % Count));

    /// <summary>V, the right singular vectors of UᴴB that carry signal.</summary>
    private ComplexMatrix Modes() =>
        IsWide ? SignalVectors : coordinates.Times(SignalVectors).ScaleColumns(i => 1 / Math.Sqrt(spectrum.Values[i]));

    /// <summary>L⁻ᴴ for AᴴA = LLᴴ.</summary>
    private ComplexMatrix InverseFactor() => gram.DivideByAdjoint(ComplexMatrix.Identity(Steering.Columns));

    /// <summary>A copy with each column scaled by a function of its signal eigenvalue.</summary>
    private ComplexMatrix Weighted(ComplexMatrix matrix, Func<double, double> weight) =>
        matrix.Copy().ScaleColumns(i => weight(spectrum.Values[i]));
}
