using SparrowSdp.Numerics.Dense;
using SparrowSdp.Numerics.Sparse;

namespace SparrowSdp.Sdp.Cones;

/// <summary>A cone's place in the solver.</summary>
/// <param name="Cone">Its kind and size.</param>
/// <param name="Split">The order of the leading block in which Z is the affine half and S the complement.</param>
/// <param name="Offset">Where its stretch of each flat vector starts.</param>
/// <param name="Workspace">Holds its matrices.</param>
/// <param name="IsSparse">Whether its affine half is mostly zeros.</param>
/// <param name="Pattern">The cells above the diagonal that its affine half can fill, if that has a sparse factor.</param>
internal sealed record ConePlace(
    Cone Cone, int Split, int Offset, Workspace Workspace, bool IsSparse = false, IndexLists? Pattern = null);

/// <summary>The products of slacks and multipliers that count as well centred (J. Gondzio, 1996).</summary>
internal readonly record struct ProductRange(double Least, double Most)
{
    /// <summary>The change that brings a product into the range. A very large one is only nudged, lest it dominate.</summary>
    public double Correction(double product) =>
        double.MaxNative(Least - product, 0) + double.MaxNative(double.MinNative(Most - product, 0), -Most);
}

/// <summary>
/// The geometry of one cone inside the interior-point method. It knows nothing of the program's coefficients or of linear
/// systems. Linearised at the current point, the complementarity condition dZ·S + Z·dS = C gives the change of one half of a
/// <see cref="Point"/> from that of the other: dComplement = particular(C) − W(dAffine). W is the cone's scaling. A Newton solver
/// reads it from a <see cref="VectorCone"/> or a <see cref="MatrixCone"/>.
/// </summary>
internal abstract unsafe class BarrierCone(ConePlace place)
{
    private readonly int stride = place.Cone.IsMatrix ? MatrixView.StrideFor(place.Cone.Size) : 0;

    public Cone Cone { get; } = place.Cone;

    /// <inheritdoc cref="ConePlace.Split"/>
    public int Split { get; } = place.Split;

    /// <inheritdoc cref="ConePlace.Offset"/>
    public int Offset { get; } = place.Offset;

    /// <summary>The number of doubles in its stretch.</summary>
    public int Length => Cone.IsMatrix ? stride * Cone.Size * (Cone.IsComplex ? 2 : 1) : Cone.Size;

    /// <summary>⟨S, Z⟩ over μ on the central path.</summary>
    public virtual int Degree => Cone.Size;

    protected Workspace Workspace { get; } = place.Workspace;

    /// <summary>Its stretch of a flat vector as a matrix; for a cone of vectors, as a diagonal.</summary>
    public MatrixView View(Flat flat)
    {
        double* start = flat.Start + Offset;
        return new MatrixView(start, Cone.IsComplex ? start + stride * Cone.Size : null, Cone.Size, Cone.Size, stride);
    }

    /// <summary>Puts a point of zeros on the central path at μ, with the given size in each row of the affine half.</summary>
    public virtual void Start(ReadOnlySpan<double> sizes, double mu, Point point)
    {
        MatrixView affine = View(point.Affine), complement = View(point.Complement);
        for (int i = 0; i < Degree; i++)
        {
            affine[i, i] = sizes[i];
            complement[i, i] = mu / sizes[i];
        }
    }

    /// <summary>
    /// Sets the complement that puts the point's affine half on the central path at μ. False if that half is outside the cone, or
    /// the cone does not offer this.
    /// </summary>
    public virtual bool TryCentre(double mu, Point point) => false;

    /// <summary>Finds the scaling at a point. False if rounding has left the point outside the cone.</summary>
    public abstract bool TryLinearize(Point point);

    /// <summary>complement = −W(affine).</summary>
    public abstract void Respond(Flat affine, Flat complement);

    /// <summary>complement = particular(−ZS), which aims at μ = 0.</summary>
    public abstract void Predict(Point point, Flat complement);

    /// <summary>complement = particular(μI − dZ·dS), with (dS, dZ) from the predictor.</summary>
    public abstract void Correct(double mu, Point predictor, Flat complement);

    /// <summary>
    /// Adds to a particular solution what brings the products ZS into a range after a step. A cone need not offer this.
    /// </summary>
    public virtual void Recentre(Point point, Point direction, double step, ProductRange range, Flat complement)
    {
    }

    /// <summary>A step up to <paramref name="limit"/> that stays in the cone, and is nearly the longest that does.</summary>
    public abstract double LongestStep(Point point, Point direction, double limit, StepSearch search);

    protected Span<double> Stretch(Flat flat) => new(flat.Start + Offset, Length);
}
