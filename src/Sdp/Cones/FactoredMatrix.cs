using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Cones;

/// <summary>A large positive definite matrix with its Cholesky factor, from which step lengths are estimated.</summary>
/// <param name="factor">Room for the factor.</param>
internal sealed class FactoredMatrix(MatrixView factor)
{
    /// <summary>Below this order the estimates cost more than the trial factorisations that they save.</summary>
    public const int SmallestOrder = 300;

    /// <summary>An estimate that fails is seldom far off, so this part of it is tried next.</summary>
    private const double SecondGuess = 0.97;

    private MatrixView matrix;

    public MatrixView Factor => factor;

    /// <summary>False if the matrix is not positive definite.</summary>
    public bool TryFactor(Workspace w, in MatrixView value)
    {
        matrix = value;
        return TryFactor(w, 0, value);
    }

    /// <summary>The step along a change. Proving one that is taken uses up the factor.</summary>
    public double LongestStep(Workspace w, in MatrixView change, double limit, StepSearch search)
    {
        double estimate = search.Estimate(w, factor, change, limit);
        if (!search.IsTaken)
        {
            return estimate;
        }

        double inside = 0, outside = estimate;
        for (double step = estimate; !search.IsDone(inside, outside);)
        {
            (inside, outside) = TryFactor(w, step, change) ? (step, outside) : (inside, step);
            step = step == estimate ? SecondGuess * estimate : StepSearch.Next(inside, outside);
        }

        return inside;
    }

    private bool TryFactor(Workspace w, double step, in MatrixView along)
    {
        Passes.SetLowerSum(w, factor, matrix, step, along);
        return Cholesky.TryFactor(w, factor);
    }
}
