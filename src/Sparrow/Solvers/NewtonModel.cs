using System.Runtime.InteropServices;

namespace SparrowSdp.Sparrow.Solvers;

/// <summary>
/// The second-order model of the objective round a candidate. Its variables are the K changes of magnitude, then for each axis
/// the K moves tₖ = (new sₖ)·δνₖ, and last the change of the floor. Q is linear in these to first order, by
/// δsₖ·aaᴴ + tₖ(daᴴ + adᴴ) with d = a′. So the Hessian is a semidefinite part plus −q″(νₖ)/sₖ for each atom's moves, and is
/// definite wherever the atoms sit on peaks of q.
/// </summary>
internal sealed class NewtonModel
{
    /// <summary>In beamwidths. A slope of q counts in the residual as the change that it makes over this distance.</summary>
    private const double SlopeLever = 0.125;

    /// <summary>In beamwidths. A longer move would take an atom off its hill of q, where the model says nothing.</summary>
    private const double LongestMove = 0.5;

    private readonly Manifold manifold;
    private readonly AtomSet atoms;

    /// <summary>K, and the index of the floor's variable. Variable i below that belongs to atom i mod K.</summary>
    private readonly int count, floor;

    /// <summary>Z = [A, A′, A″] and WᴴZ for each bin. Column i belongs to variable i.</summary>
    private readonly (ComplexMatrix Directions, ComplexMatrix Responses)[] bins;

    private readonly double[] gradient;
    private readonly bool floorIsFree;
    private SymmetricMatrix? hessian;

    public NewtonModel(Candidate candidate, bool mayRaiseFloor)
    {
        Candidate = candidate;
        manifold = candidate.Problem.Manifold;
        atoms = candidate.Atoms;
        count = atoms.Count;
        floor = (1 + manifold.Dimension) * count;
        bins = new (ComplexMatrix, ComplexMatrix)[candidate.Bins.Length];
        for (int f = 0; f < bins.Length; f++)
        {
            var directions = candidate.Problem.Bins[f].Manifold.Derivatives(atoms.Locations, candidate.Bins[f].Steering, 0, 2);
            bins[f] = (directions, candidate.Bins[f].Dual.AdjointTimes(directions));
        }

        // The gradient is 1 − q(νₖ) for a magnitude, −q′(νₖ) for a move, and 1 − ‖W‖² for the floor, which only
        // a line at one frequency has.
        gradient = new double[floor + 1];
        gradient[floor] = atoms.Floor > 0 || mayRaiseFloor ? 1 - candidate.Bins[0].Dual.SquaredNorm() : 0;
        floorIsFree = atoms.Floor > 0 || (mayRaiseFloor && gradient[floor] < 0);
        Residual = floorIsFree ? Math.Abs(gradient[floor]) : 0;
        for (int i = 0; i < floor; i++)
        {
            gradient[i] = i < count ? 1 - Response(i, i) : -2 * Response(i % count, i);
            double weight = i < count ? 1 : IsPinned(i) ? 0 : SlopeLever * manifold.Beamwidth;
            Residual = double.MaxNative(Residual, weight * Math.Abs(gradient[i]));
        }
    }

    public Candidate Candidate { get; }

    /// <summary>How far q is from having the value 1 and the slope 0 at every atom.</summary>
    public double Residual { get; }

    /// <summary>The top of atom k's hill of q, which may be out of range; NaN if q is not concave there.</summary>
    public Location PeakOf(int k)
    {
        Location move = default;
        for (int axis = 0, i = count + k; i < floor; axis++, i += count)
        {
            move += Location.Along(axis, Bend(i, i) is > 0 and var bend ? -gradient[i] / bend : double.NaN);
        }

        return manifold.Step(atoms.Locations[k], move);
    }

    /// <summary>The atom at which q is most convex, and along which axis; null if q is concave at every atom.</summary>
    public (int Atom, int Axis)? DeepestValley()
    {
        double[] curvatures = Array.ConvertAll(Reals.Range(floor - count), i => -Bend(count + i, count + i));
        int deepest = Reals.IndexOfLargest(curvatures);
        return count > 0 && curvatures[deepest] > 0 ? (deepest % count, deepest / count) : null;
    }

    /// <summary>The damped Newton step, bent to keep within the bounds; null if the Hessian does not factor.</summary>
    public double[]? Step(double damping)
    {
        hessian ??= Hessian();
        double[] step = new double[gradient.Length], downhill = Reals.Times(gradient, -1);
        var free = new List<int>(gradient.Length);
        for (int i = 0; i <= floor; i++)
        {
            if (i == floor ? floorIsFree : !IsPinned(i))
            {
                free.Add(i);
            }
        }

        // Head for the minimum over the free variables; where one meets its bound first, hold it there and aim again.
        while (hessian.Solve(downhill, damping, CollectionsMarshal.AsSpan(free)) is { } direction)
        {
            int blocked = Advance(step, free, direction);
            if (blocked < 0)
            {
                return step;
            }

            // An atom whose magnitude has reached zero does not move either.
            free.Remove(blocked);
            step[blocked] = double.IsFinite(Room(blocked)) ? -Room(blocked) : 0;
            for (int i = count + blocked; blocked < count && i < floor; i += count)
            {
                free.Remove(i);
                step[i] = 0;
            }

            foreach (int i in free)
            {
                downhill[i] = -gradient[i] - Vectors.Dot(hessian.Row(i), step) - (damping * hessian[i, i] * step[i]);
            }
        }

        return null;
    }

    /// <summary>The atoms after a fraction of a step, without those that it takes to zero.</summary>
    public AtomSet After(double[] step, double fraction)
    {
        var (locations, magnitudes) = (new Location[count], new double[count]);
        for (int k = 0; k < count; k++)
        {
            // A move is t divided by the new magnitude, but an atom that is fading must not be flung away.
            magnitudes[k] = atoms.Magnitudes[k] + (fraction * step[k]);
            double divisor = Math.Max(magnitudes[k], atoms.Magnitudes[k] / 2);
            var move = fraction / divisor * Location.FromAxes(step.AsSpan(count..floor), k, count);
            locations[k] = manifold.Move(atoms.Locations[k], move.AtMost(LongestMove * manifold.Beamwidth));
        }

        return new AtomSet(locations, magnitudes, Math.Max(atoms.Floor + (fraction * step[floor]), 0)).Above(0);
    }

    /// <summary>Goes along a direction until its end or the first bound, and returns the variable that met one, or −1.</summary>
    private int Advance(double[] step, List<int> free, double[] direction)
    {
        var (fraction, blocked) = (1.0, -1);
        foreach (int i in free)
        {
            if (Edge(i) * direction[i] > 0)
            {
                return i;
            }

            double room = Room(i) + step[i];
            if (room + (fraction * direction[i]) < 0)
            {
                (fraction, blocked) = (-room / direction[i], i);
            }
        }

        Vectors.Add(step, fraction, direction);
        return blocked;
    }

    /// <summary>How far a variable may fall.</summary>
    private double Room(int variable) =>
        variable < count ? atoms.Magnitudes[variable] : variable == floor ? atoms.Floor : double.PositiveInfinity;

    private int AxisOf(int move) => (move / count) - 1;

    /// <summary>The sign of a move that would take its atom out of the range, as at endfire; 0 for any other variable.</summary>
    private int Edge(int variable) => manifold.Wraps || variable < count || variable == floor
        ? 0
        : manifold.Edge(atoms.Locations[variable % count], AxisOf(variable));

    /// <summary>Whether a variable is a move whose atom is at an edge of the range and pushed outwards.</summary>
    private bool IsPinned(int variable) => !manifold.Wraps && variable >= count
        && manifold.IsPinned(atoms.Locations[variable % count], AxisOf(variable), gradient[variable]);

    /// <summary>Re zᵢᴴWWᴴzⱼ, summed over the bins.</summary>
    private double Response(int i, int j)
    {
        double sum = 0;
        foreach (var (_, responses) in bins)
        {
            sum += ComplexMatrix.RealDot(responses, i, responses, j);
        }

        return sum;
    }

    /// <summary>−q″ along two moves of one atom.</summary>
    private double Bend(int i, int j) =>
        -2 * (Response(i, j) + Response(i % count, floor + (AxisOf(i) * (floor - count)) + j - count));

    /// <summary>
    /// The bend across an atom's two moves on a peak of q. Elsewhere it is left out, to keep the Hessian definite.
    /// </summary>
    private double Twist(int i, int j) =>
        Bend(i, i) > 0 && Bend(i, j) is var twist && twist * twist < Bend(i, i) * Bend(j, j) ? twist : 0;

    private SymmetricMatrix Hessian()
    {
        var h = new SymmetricMatrix(gradient.Length);
        for (int j = count; j < floor; j++)
        {
            for (int i = j; i < floor; i += count)
            {
                // In a valley of q the true bend is negative; its size still tells how far the model holds.
                h[i, j] = (i == j ? Math.Abs(Bend(i, j)) : Twist(i, j)) / atoms.Magnitudes[j % count];
            }
        }

        for (int f = 0; f < bins.Length; f++)
        {
            using var temporaries = Temporaries.Begin();
            AddBin(h, Candidate.Bins[f].InnerProducts(bins[f].Directions, floor), bins[f].Responses.Gram(floor));
        }

        if (floorIsFree)
        {
            AddFloor(h);
        }

        return h;
    }

    /// <summary>Adds 2 Re tr(WᴴQᵢQ⁻¹QⱼW), from Γ = ZᴴQ⁻¹Z and Π = ZᴴWWᴴZ with Z = [A, A′].</summary>
    private void AddBin(SymmetricMatrix h, ComplexMatrix gamma, ComplexMatrix pi)
    {
        for (int j = 0; j < floor; j++)
        {
            // Variables i and j belong to the atoms k and l. A magnitude's Qᵢ has one term, and a move's has two.
            for (int i = j, l = j % count, k = l; i < floor; i++, k = k + 1 < count ? k + 1 : 0)
            {
                double sum = RealDot(gamma[i, j], pi[k, l]);
                sum += i < count ? 0 : RealDot(gamma[k, j], pi[i, l]);
                sum += j < count ? 0 : RealDot(gamma[i, l], pi[k, j]) + RealDot(gamma[k, l], pi[i, j]);
                h[i, j] += 2 * sum;
            }
        }
    }

    /// <summary>The floor's Qᵢ is the identity, so its entries come from V = Q⁻¹W.</summary>
    private void AddFloor(SymmetricMatrix h)
    {
        using var temporaries = Temporaries.Begin();
        var (fit, (directions, responses)) = (Candidate.Bins[0], bins[0]);
        var v = fit.Solve(fit.Dual);
        var cross = v.AdjointTimes(directions);
        h[floor, floor] = 2 * ComplexMatrix.RealDot(v, fit.Dual);
        for (int i = 0; i < floor; i++)
        {
            double second = i < count ? 0 : ComplexMatrix.RealDot(cross, i % count, responses, i);
            h[i, floor] = 2 * (ComplexMatrix.RealDot(cross, i, responses, i % count) + second);
        }
    }
}
