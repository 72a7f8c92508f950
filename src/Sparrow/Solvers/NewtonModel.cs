using System.Numerics;
using SparrowSdp.Sparrow.Arrays;
using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;
using static SparrowSdp.Sparrow.Numerics.Simd;

namespace SparrowSdp.Sparrow.Solvers;

/// <summary>
/// The second-order model of the objective round a candidate. Its variables are the K changes of magnitude, the K moves
/// tₖ = (new sₖ)·δνₖ, and the change of the floor. Q is linear in these to first order, by δsₖ·aaᴴ + tₖ(daᴴ + adᴴ) with d = a′,
/// so the Hessian is a semidefinite part plus −q″(νₖ)/sₖ on the diagonal, and is definite wherever the atoms sit on peaks of q.
/// </summary>
internal sealed class NewtonModel
{
    private readonly SensorArray array;
    private readonly Fit fit;
    private readonly int count;
    private readonly ComplexMatrix directions, responses;
    private readonly double[] gradient, bends;
    private readonly bool floorIsFree;
    private SymmetricMatrix? hessian;

    public NewtonModel(Candidate candidate, bool mayRaiseFloor)
    {
        (Candidate, array, fit, count) = (candidate, candidate.Problem.Data.Array, candidate.Fit, candidate.Fit.Count);
        directions = array.WithDerivatives(candidate.Steering, 2);
        responses = candidate.Dual.AdjointTimes(directions);
        (gradient, bends) = (new double[(2 * count) + 1], new double[count]);
        gradient[^1] = 1 - candidate.Dual.SquaredNorm();
        floorIsFree = fit.Floor > 0 || (mayRaiseFloor && gradient[^1] < 0);
        Residual = floorIsFree ? Math.Abs(gradient[^1]) : 0;
        for (int k = 0; k < count; k++)
        {
            gradient[k] = 1 - responses.SquaredNorm(k);
            gradient[count + k] = -2 * ComplexMatrix.Dot(responses, k, responses, count + k).Real;
            bends[k] = -2 * (responses.SquaredNorm(count + k) + ComplexMatrix.Dot(responses, k, responses, (2 * count) + k).Real);
            double slope = IsPinned(k) ? 0 : Math.Abs(gradient[count + k]) * array.Beamwidth / 8;
            Residual = double.MaxNative(Residual, double.MaxNative(Math.Abs(gradient[k]), slope));
        }
    }

    public Candidate Candidate { get; }

    /// <summary>How far q is from having the value 1 and the slope 0 at every atom.</summary>
    public double Residual { get; }

    /// <summary>How far atom k is from the top of its hill of q; NaN if q is not concave there.</summary>
    public double DistanceToPeak(int k) => bends[k] > 0 ? -gradient[count + k] / bends[k] : double.NaN;

    /// <summary>The atom at which q is most convex, or −1 if it is concave at all.</summary>
    public int DeepestValley() => count > 0 && Reals.IndexOfLargest(Reals.Times(bends, -1)) is var k && bends[k] < 0 ? k : -1;

    /// <summary>The damped Newton step, bent to keep within the bounds; null if the Hessian does not factor.</summary>
    public double[]? Step(double damping)
    {
        hessian ??= Hessian();
        var (step, held) = (new double[gradient.Length], new bool[gradient.Length]);
        var (free, target) = (new int[gradient.Length], new double[gradient.Length]);
        held[^1] = !floorIsFree;
        for (int k = 0; k < count; k++)
        {
            held[count + k] = IsPinned(k);
        }

        // Head for the minimum over the free variables; where one meets its bound first, hold it there and aim again.
        while (true)
        {
            int n = 0;
            for (int i = 0; i < step.Length; i++)
            {
                if (!held[i])
                {
                    (free[n], target[n]) =
                        (i, -gradient[i] - Reals.Dot(hessian.Row(i), step) - (damping * hessian[i, i] * step[i]));
                    n++;
                }
            }

            if (!hessian.TrySolve(free.AsSpan(0, n), damping, target))
            {
                return null;
            }

            int blocked = Advance(step, free.AsSpan(0, n), target);
            if (blocked < 0)
            {
                return step;
            }

            (held[blocked], step[blocked]) = (true, double.IsFinite(Room(blocked)) ? -Room(blocked) : 0);
            if (blocked < count)
            {
                (held[count + blocked], step[count + blocked]) = (true, 0);
            }
        }
    }

    /// <summary>The atoms after a fraction of a step, without those that it takes to zero.</summary>
    public Fit After(double[] step, double fraction)
    {
        var (frequencies, magnitudes, reach) = (new double[count], new double[count], array.Beamwidth / 2);
        for (int k = 0; k < count; k++)
        {
            magnitudes[k] = fit.Magnitudes[k] + (fraction * step[k]);
            double move = fraction * step[count + k] / Math.Max(magnitudes[k], fit.Magnitudes[k] / 2);
            frequencies[k] = array.Confine(fit.Frequencies[k] + Math.Clamp(move, -reach, reach));
        }

        return new Fit(frequencies, magnitudes, Floor: Math.Max(fit.Floor + (fraction * step[^1]), 0)).Above(0);
    }

    /// <summary>Goes along a direction until its end or the first bound, and returns the variable that met one, or −1.</summary>
    private int Advance(double[] step, ReadOnlySpan<int> free, double[] direction)
    {
        var (fraction, blocked) = (1.0, -1);
        for (int i = 0; i < free.Length; i++)
        {
            if (free[i] - count is >= 0 and var k && k < count && IsAtEndfire(k) && fit.Frequencies[k] * direction[i] > 0)
            {
                return free[i];
            }

            double room = Room(free[i]) + step[free[i]];
            if (room + (fraction * direction[i]) < 0)
            {
                (fraction, blocked) = (-room / direction[i], free[i]);
            }
        }

        for (int i = 0; i < free.Length; i++)
        {
            step[free[i]] += fraction * direction[i];
        }

        return blocked;
    }

    /// <summary>How far a variable may fall.</summary>
    private double Room(int variable) =>
        variable < count ? fit.Magnitudes[variable] : variable == 2 * count ? fit.Floor : double.PositiveInfinity;

    /// <summary>Whether an atom is at endfire and pushed outwards.</summary>
    private bool IsPinned(int k) => IsAtEndfire(k) && fit.Frequencies[k] * gradient[count + k] <= 0;

    private bool IsAtEndfire(int k) => !array.Wraps && Math.Abs(fit.Frequencies[k]) == 1;

    /// <summary>2 Re tr(WᴴQᵢQ⁻¹QⱼW), from Γ = ZᴴQ⁻¹Z and Π = ZᴴWWᴴZ with Z = [A, D].</summary>
    private SymmetricMatrix Hessian()
    {
        var h = new SymmetricMatrix(gradient.Length);
        var (gamma, pi) = (Candidate.InnerProducts(directions, 2 * count), responses.Gram(2 * count));
        for (int j = 0, dj = count; j < count; j++, dj++)
        {
            for (int i = 0, di = count; i < count; i++, di++)
            {
                Complex aa = gamma[i, j], ad = gamma[i, dj], piAa = pi[i, j], piAd = pi[i, dj];
                h[i, dj] = 2 * (RealDot(ad, piAa) + RealDot(aa, piAd));
                if (i >= j)
                {
                    h[i, j] = 2 * RealDot(aa, piAa);
                    h[di, dj] = 2 * (RealDot(ad, pi[di, j]) + RealDot(aa, pi[di, dj])
                        + RealDot(gamma[di, dj], piAa) + RealDot(gamma[di, j], piAd));
                }
            }

            // In a valley of q the true term is negative; its size still tells how far the model holds.
            h[dj, dj] += Math.Abs(bends[j]) / fit.Magnitudes[j];
        }

        if (floorIsFree)
        {
            AddFloor(h);
        }

        return h;
    }

    private void AddFloor(SymmetricMatrix h)
    {
        var v = Candidate.Solve(Candidate.Dual);
        var cross = v.AdjointTimes(directions);
        h[2 * count, 2 * count] = 2 * Reals.Dot(v.Data, Candidate.Dual.Data);
        for (int k = 0, dk = count; k < count; k++, dk++)
        {
            h[k, 2 * count] = 2 * ComplexMatrix.Dot(cross, k, responses, k).Real;
            h[dk, 2 * count] = 2 * (ComplexMatrix.Dot(cross, dk, responses, k) + ComplexMatrix.Dot(cross, k, responses, dk)).Real;
        }
    }
}
