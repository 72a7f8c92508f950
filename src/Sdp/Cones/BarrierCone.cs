using SparrowSdp.Sdp.Dense;
using SparrowSdp.Sdp.Kkt;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Cones;

/// <summary>
/// One cone inside the interior-point method. Linearised at the current point, its complementarity condition
/// dZ·S + Z·dS = C gives the change of the output from that of the input: dOutput = particular(C) − W(dInput).
/// Each cone works on its own stretch of the solver's flat vectors.
/// </summary>
internal abstract unsafe class BarrierCone
{
    private readonly int offset, stride;

    protected BarrierCone(MixedBlock block, int offset, Workspace workspace)
    {
        (Cone, Split, Workspace, this.offset) = (block.Data.Cone, block.Split, workspace, offset);
        stride = Cone.IsMatrix ? MatrixView.StrideFor(Cone.Size) : 0;
        (Coefficients, Constant) = (new Coefficients(block.Data, workspace), new ConstantTerm(block.Data, workspace));
    }

    public Cone Cone { get; }

    /// <inheritdoc cref="MixedBlock.Split"/>
    public int Split { get; }

    public Coefficients Coefficients { get; }

    public ConstantTerm Constant { get; }

    /// <summary>The number of doubles in its stretch.</summary>
    public int Length => Cone.IsMatrix ? stride * Cone.Size * (Cone.IsComplex ? 2 : 1) : Cone.Size;

    /// <summary>⟨S, Z⟩ over μ on the central path.</summary>
    public int Degree => Cone.Kind == ConeKind.SecondOrder ? 1 : Cone.Size;

    protected Workspace Workspace { get; }

    public static BarrierCone Create(MixedBlock block, int offset, MixedProgram program, int[] lags, Workspace workspace) =>
        block.Data.Cone.Kind switch
        {
            ConeKind.Nonnegative => new NonnegativeCone(block, offset, workspace),
            ConeKind.SecondOrder => new SecondOrderCone(block, offset, workspace),
            _ when block.Split == 0 || block.Split == block.Data.Cone.Size =>
                new SemidefiniteCone(block, offset, lags, workspace),
            _ => new SplitCone(block, offset, program, lags, workspace),
        };

    /// <summary>Its stretch of a flat vector as a matrix; for a cone of vectors, as a diagonal.</summary>
    public MatrixView View(Flat flat)
    {
        double* start = flat.Start + offset;
        return new MatrixView(start, Cone.IsComplex ? start + stride * Cone.Size : null, Cone.Size, Cone.Size, stride);
    }

    /// <summary>Linearises at a point. False if rounding has left the point outside the cone.</summary>
    public abstract bool TryLinearize(Point point);

    /// <summary>Adds G*WG to the lower triangle of the Newton system.</summary>
    public abstract void AddToSystem(MatrixView system);

    /// <summary>output = −W(input).</summary>
    public abstract void Respond(Flat input, Flat output);

    /// <summary>The same within a direction whose input is G(w), which may have more structure than other inputs.</summary>
    public virtual void RespondToImage(Point direction) => Respond(direction.Input, direction.Output);

    /// <summary>output = particular(−ZS), which aims at μ = 0.</summary>
    public virtual void Predict(Point point, Flat output)
    {
        var z = point.Output.Slice(offset, Length);
        output.Slice(offset, Length).SetSum(z, -2, z);
    }

    /// <summary>output = particular(μI − dZ·dS), with (dS, dZ) from the predictor.</summary>
    public abstract void Correct(double mu, Point predictor, Flat output);

    /// <summary>A step up to <paramref name="limit"/> that stays in the cone, and is nearly the longest that does.</summary>
    public abstract double LongestStep(Point point, Point direction, double limit, StepSearch search);

    protected Span<double> Stretch(Flat flat) => new(flat.Start + offset, Length);

    protected MatrixView NewMatrix(int rows, int columns) => Workspace.Matrix(rows, columns, Cone.IsComplex);
}
