namespace SparrowSdp.Sparrow.Solvers;

/// <summary>
/// Given atoms at one frequency, with nothing M×M. With μ = λ + floor and H = AᴴA + μS⁻¹, Woodbury's identity turns
/// Q = ASAᴴ + μI into Q⁻¹ = (I − AH⁻¹Aᴴ)/μ.
/// </summary>
internal readonly struct BinFit
{
    /// <summary>The factor of H.</summary>
    private readonly CholeskyFactor inner;

    /// <summary>μ.</summary>
    private readonly double shift;

    private BinFit(ComplexMatrix factor, double[] magnitudes, double shift, ComplexMatrix steering, CholeskyFactor inner)
    {
        (Steering, this.inner, this.shift) = (steering, inner, shift);
        var signals = inner.Divide(factor.AdjointTimes(steering));
        Dual = Remainder(factor, signals);

        // tr(BᴴQ⁻¹B) is the minimum over X of ‖B − AX‖²/μ + Σ‖xₖ‖²/sₖ. In this form an error in X only raises it, and barely.
        Misfit = shift * Dual.SquaredNorm();
        for (int k = 0; k < magnitudes.Length; k++)
        {
            Misfit += signals.SquaredNorm(k) / magnitudes[k];
        }
    }

    /// <summary>A.</summary>
    public ComplexMatrix Steering { get; }

    /// <summary>W = Q⁻¹B.</summary>
    public ComplexMatrix Dual { get; }

    /// <summary>tr(BᴴQ⁻¹B).</summary>
    public double Misfit { get; }

    /// <summary>Null if the atoms are dependent to within rounding.</summary>
    public static BinFit? At(Measurements bin, AtomSet atoms, double shift)
    {
        var steering = bin.Manifold.Steering(atoms.Locations);
        var h = steering.Gram();
        for (int k = 0; k < atoms.Count; k++)
        {
            h[k, k] += shift / atoms.Magnitudes[k];
        }

        return CholeskyFactor.InPlace(h) is { } inner ? new(bin.Factor, atoms.Magnitudes, shift, steering, inner) : null;
    }

    /// <summary>Q⁻¹Z.</summary>
    public ComplexMatrix Solve(ComplexMatrix z) => Remainder(z, inner.Divide(z.AdjointTimes(Steering)));

    /// <summary>ZᴴQ⁻¹Z for the leading columns of a Z that begins with A.</summary>
    public ComplexMatrix InnerProducts(ComplexMatrix z, int columns)
    {
        var products = z.Gram(columns);
        var whitened = inner.DivideByAdjoint(products.SelectColumns(0, Steering.Columns));
        return products.AddProductWithAdjoint(-1, whitened, whitened).Scale(1 / shift);
    }

    /// <summary>(Z − AX)/μ, given Xᴴ.</summary>
    private ComplexMatrix Remainder(ComplexMatrix z, ComplexMatrix adjointCoefficients) =>
        z.Times(1 / shift).AddProductWithAdjoint(-1 / shift, Steering, adjointCoefficients);
}
