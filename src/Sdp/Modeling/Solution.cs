using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Modeling;

namespace SparrowSdp.Sdp;

/// <summary>The result of solving a <see cref="Model"/>, in the model's own terms. Check <see cref="Status"/> first.</summary>
public sealed class Solution
{
    private readonly ConicSolution conic;
    private readonly Compilation compilation;

    internal Solution(ConicSolution conic, Compilation compilation) => (this.conic, this.compilation) = (conic, compilation);

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status => conic.Status;

    /// <summary>The value of the objective. It is infinitely bad if the model is infeasible, and infinitely good if unbounded.</summary>
    public double Objective => compilation.UserObjective(conic.PrimalObjective);

    /// <summary>The value of the dual objective, which bounds the optimum from the other side.</summary>
    public double DualObjective => compilation.UserObjective(conic.DualObjective);

    /// <inheritdoc cref="ConicSolution.DimacsErrors"/>
    public IReadOnlyList<double> DimacsErrors => conic.DimacsErrors;

    /// <inheritdoc cref="ConicSolution.Iterations"/>
    public int Iterations => conic.Iterations;

    /// <inheritdoc cref="ConicSolution.SystemOrder"/>
    public int SystemOrder => conic.SystemOrder;

    /// <inheritdoc cref="ConicSolution.Elapsed"/>
    public TimeSpan Elapsed => conic.Elapsed;

    /// <summary>
    /// The value of any expression in the model's variables. With <see cref="SolveStatus.DualInfeasible"/> it is the certificate:
    /// the expression's change along a direction that keeps every constraint and improves the objective by 1.
    /// </summary>
    /// <exception cref="InvalidOperationException">The model is infeasible.</exception>
    public Matrix<Complex> Value(Expression expression)
    {
        if (Status == SolveStatus.PrimalInfeasible)
        {
            throw new InvalidOperationException("The model is infeasible, so its variables have no values. The duals hold the proof.");
        }

        var affine = Expression.NotNull(expression).Resolve(compilation.CompiledValueOf);
        return affine.ToMatrix(affine.Evaluate(Unknowns, conic.Point.Tau));
    }

    /// <summary>The real part of <see cref="Value"/>.</summary>
    public Matrix<double> RealValue(Expression expression) => Value(expression).Map(entry => entry.Real, Zeros.Include);

    /// <summary>
    /// The multiplier Y of a constraint, in its shape. The Lagrangian is the minimised objective (or the negated maximised one)
    /// less Re tr(YᴴE) for each constraint, with E the matrix of an LMI, left − right of an equality, or the larger less the smaller
    /// side. With <see cref="SolveStatus.PrimalInfeasible"/> it is the certificate: Σ Re tr(YᴴE) = −1 whatever the variables.
    /// </summary>
    /// <exception cref="InvalidOperationException">The model is unbounded.</exception>
    public Matrix<Complex> Dual(Constraint constraint)
    {
        if (Status == SolveStatus.DualInfeasible)
        {
            throw new InvalidOperationException("The model is unbounded, so it has no duals. The values hold the direction.");
        }

        var (compiled, block) = compilation.Find(Expression.NotNull(constraint));
        return compiled.Dual(conic.Point.Z[block]);
    }

    /// <summary>A function's own variable only bounds it, so the function is evaluated instead.</summary>
    private ReadOnlyMemory<double> Unknowns(Variable variable) => variable.Function is { } function
        ? new[] { function.Evaluate(Value(function.Argument)) }
        : compilation.Numbering.Slice(variable, conic.Point.X);
}
