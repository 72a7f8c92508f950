using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Operators;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>How far an eigenvalue of a restored matrix may lie below zero.</summary>
/// <param name="Tolerance">The bound, relative to the matrix and to the unit.</param>
/// <param name="Unit">The size that the DIMACS errors are relative to.</param>
internal readonly record struct Allowance(double Tolerance, double Unit);

/// <summary>
/// Removes equations vᴴXv = 0 on a cone's complement X, such as a null of a beam or the balance of a partition, by restricting X
/// to the <see cref="Face"/> where they hold. Left in, they leave no interior, which costs half the digits and twice the
/// iterations. The unknowns of those equations have no finite optimum; they come back just large enough to meet the tolerance.
/// </summary>
internal sealed class FacialReduction : IReduction<MixedProgram, MixedPoint>
{
    // The relative error of the eigenvalues of a matrix, as a factorisation sees them, over the root of its order.
    private const double Rounding = 2e-16;

    // The part of the tolerance that a restored affine half may use up, and the relative error allowed in a ray.
    private const double ShareOfTolerance = 0.3, RaySlack = 1e-12;

    // A row of Σ vvᴴ with a smaller diagonal than this takes less of t's rounding errors.
    private const double FullRise = 1e-2;

    // How fast t grows, and the most beside the matrix: beyond that, its rounding errors would be the whole matrix.
    private const double RiseGrowth = 2, MostRise = 1e12;

    private readonly MixedProgram original;
    private readonly List<NullEquation>[] nulls;
    private readonly Face?[] faces;
    private readonly Allowance allowance;

    // For each unknown, its place in the reduced w, or −1.
    private readonly int[] places;

    private FacialReduction(MixedProgram program, List<NullEquation>[] nulls, Allowance allowance)
    {
        original = program;
        this.allowance = allowance;
        this.nulls = nulls;
        faces = new Face?[nulls.Length];
        places = new int[program.Cost.Length];
        foreach (var (k, (block, _)) in program.Blocks.Index().Where(pair => nulls[pair.Index].Count > 0))
        {
            // If only X = 0 is left, finite unknowns will do, and the iteration finds them.
            var face = new Face(nulls[k].SelectMany(equation => equation.Vectors), block.Cone.Size);
            if (face.Order > 0)
            {
                faces[k] = face;
                nulls[k].ForEach(equation => places[equation.Unknown] = -1);
            }
        }

        int[] left = [.. Enumerable.Range(0, places.Length).Where(unknown => places[unknown] == 0)];
        for (int i = 0; i < left.Length; i++)
        {
            places[left[i]] = i;
        }

        Reduced = new MixedProgram(
            Array.ConvertAll(left, unknown => program.Cost[unknown]),
            left.Count(unknown => unknown < program.PrimalCount),
            Array.ConvertAll(program.Equalities, a => new Entry(places[a.Variable], places[a.Row], places[a.Row], a.Re)),
            [.. program.Blocks.Zip(faces, Restrict)],
            program.Offset)
        { IsDecomposed = program.IsDecomposed };
    }

    public MixedProgram Reduced { get; }

    /// <summary>The reduction of a program, or null if it has no such equations.</summary>
    public static FacialReduction? Of(MixedProgram program, Allowance allowance)
    {
        var nulls = NullEquation.FindAll(program);
        return Array.Exists(nulls, found => found.Count > 0) ? new FacialReduction(program, nulls, allowance) : null;
    }

    public MixedPoint Restore(MixedPoint point, Workspace scratch)
    {
        var (w, affines, complements, tau) = point;
        var whole = Array.ConvertAll(places, place => place < 0 ? 0 : w[place]);
        for (int k = 0; k < faces.Length; k++)
        {
            if (faces[k] is { } face)
            {
                // The affine half is the affine map's value, less the residual that the iterate has on the face.
                var block = original.Blocks[k].Data;
                MatrixView affine = Image(block, whole, tau, scratch), excess = Image(Reduced.Blocks[k].Data, w, tau, scratch);
                excess.SetSum(affines[k], -1, excess);
                face.AddRestricted(excess, affine);
                double size = affine.MaxAbs();
                double slack =
                    tau > 0 ? ShareOfTolerance * allowance.Tolerance * Math.Min(tau * allowance.Unit, size) : RaySlack * size;
                Raise(block, nulls[k], affine, slack, whole, scratch);
                affines[k] = affine;
                complements[k] = face.Lift(complements[k], scratch);
            }
        }

        return point with { Unknowns = whole };
    }

    private static MatrixView Image(ConeBlock block, double[] w, double tau, Workspace workspace)
    {
        var image = workspace.Matrix(block.Cone.Size, block.Cone.Size, block.Cone.IsComplex);
        EntryMap.Add(block.Constant, tau, image);
        new Coefficients(block, workspace).AddImage(w, image);
        return image;
    }

    private MixedBlock Restrict(MixedBlock block, Face? face)
    {
        var data = block.Data;
        Entry[] terms = [.. data.Terms.Where(a => places[a.Variable] >= 0).Select(a => a with { Variable = places[a.Variable] })];
        data = new ConeBlock(data.Cone, data.Constant, terms, data.Basis);
        return face is null ? block with { Data = data } : new MixedBlock(face.Restrict(data), Math.Min(block.Split, face.Order));
    }

    /// <summary>
    /// Moves the removed unknowns so as to add t Σ vvᴴ to the affine half, with t growing until that is semidefinite. The slack
    /// grows with t's rounding errors, which beyond some point spoil more than a larger t mends.
    /// </summary>
    private static void Raise(
        ConeBlock block, List<NullEquation> nulls, MatrixView affine, double slack, double[] w, Workspace workspace)
    {
        var along = new double[w.Length];
        nulls.ForEach(equation => along[equation.Unknown] = 1 / equation.Peak);
        MatrixView rise = Image(block, along, 0, workspace), trial = workspace.Matrix(affine.Rows, affine.Rows, affine.IsComplex);
        double size = affine.MaxAbs(), t = size;
        for (; t < MostRise * size; t *= RiseGrowth)
        {
            Passes.SetLowerSum(workspace, trial, affine, t, rise);
            for (int i = 0; i < affine.Rows; i++)
            {
                trial[i, i] += slack + Rounding * Math.Sqrt(affine.Rows) * t * Math.Min(1, rise[i, i].Real / FullRise);
            }

            if (Cholesky.TryFactor(workspace, trial))
            {
                break;
            }
        }

        affine.Add(t, rise);
        Vectors.Add(w, t, along);
    }
}
