using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Dense;
using SparrowSdp.Sdp.Kkt;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Removes equations vᴴXv = 0 on a cone's output X, such as a null of a beam or the balance of a partition, by restricting X to
/// the <see cref="Face"/> where they hold. Left in, they leave no interior, which costs half the digits and twice the iterations.
/// The unknowns of those equations have no finite optimum; they come back just large enough to meet the tolerance.
/// </summary>
internal sealed class FacialReduction
{
    // The relative error of the eigenvalues of a matrix, as a factorisation sees them.
    private const double Rounding = 5e-15;

    private readonly MixedProgram original;
    private readonly Face?[] faces;

    // For each unknown, its place in the reduced w, or −1.
    private readonly int[] places;

    private FacialReduction(MixedProgram program, Entry[][] nulls)
    {
        (original, faces, places) = (program, new Face?[nulls.Length], new int[program.Cost.Length]);
        foreach (var (k, (block, _)) in program.Blocks.Index().Where(pair => nulls[pair.Index].Length > 0))
        {
            var face = new Face(nulls[k].Select(term => block.Basis[term.Row - block.Cone.Size]), block.Cone.Size);
            faces[k] = face.Order >= 2 ? face : null;
            Array.ForEach(face.Order >= 2 ? nulls[k] : [], term => places[term.Variable] = -1);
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
            program.Offset);
    }

    public MixedProgram Reduced { get; }

    /// <summary>The reduction of a program, or null if it has no such equations.</summary>
    public static FacialReduction? Of(MixedProgram program)
    {
        if (!Array.Exists(program.Blocks, block => block.Data.Basis.Length > 0))
        {
            return null;
        }

        var entries = new int[program.Cost.Length];
        Array.ForEach(program.Blocks, block => Array.ForEach(block.Data.Terms, term => entries[term.Variable]++));
        Array.ForEach(program.Equalities, a => (entries[a.Variable], entries[a.Row]) = (2, 2));
        var nulls = Array.ConvertAll(program.Blocks, block => Array.FindAll(block.Data.Terms, term =>
            block.Split % block.Data.Cone.Size == 0 && term.Row >= block.Data.Cone.Size && term.Row == term.Column
            && entries[term.Variable] == 1 && program.Cost[term.Variable] == 0));
        return Array.Exists(nulls, found => found.Length > 0) ? new FacialReduction(program, nulls) : null;
    }

    /// <summary>Returns the whole w, and puts the whole inputs and outputs in place of the restricted ones.</summary>
    /// <param name="w">The reduced unknowns.</param>
    /// <param name="inputs">The input of each cone.</param>
    /// <param name="outputs">The output of each cone.</param>
    /// <param name="tau">The factor of the constants.</param>
    /// <param name="slack">How far an eigenvalue of an input may lie below zero, for τ = 1.</param>
    /// <param name="scratch">Holds the matrices.</param>
    public double[] Restore(double[] w, MatrixView[] inputs, MatrixView[] outputs, double tau, double slack, Workspace scratch)
    {
        var whole = Array.ConvertAll(places, place => place < 0 ? 0 : w[place]);
        for (int k = 0; k < faces.Length; k++)
        {
            if (faces[k] is { } face)
            {
                // The input is the affine map's value, less the residual that the iterate has on the face.
                var block = original.Blocks[k].Data;
                MatrixView input = Image(block, whole, tau, scratch), excess = Image(Reduced.Blocks[k].Data, w, tau, scratch);
                excess.SetSum(inputs[k], -1, excess);
                face.AddRestricted(excess, input);
                Raise(block, input, tau > 0 ? tau * slack : 1e-12 * input.MaxAbs(), whole, scratch);
                (inputs[k], outputs[k]) = (input, face.Lift(outputs[k], scratch));
            }
        }

        return whole;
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
    /// Moves the removed unknowns so as to add t Σ vvᴴ to the input, with t growing until that is semidefinite. The slack
    /// grows with t's rounding errors, which beyond some point spoil more than a larger t mends.
    /// </summary>
    private void Raise(ConeBlock block, MatrixView input, double slack, double[] w, Workspace workspace)
    {
        var along = new double[w.Length];
        foreach (var term in block.Terms.Where(term => places[term.Variable] < 0))
        {
            along[term.Variable] = 1 / (term.Re * Math.Pow(block.Basis[term.Row - block.Cone.Size].Max(a => a.Magnitude), 2));
        }

        MatrixView rise = Image(block, along, 0, workspace), trial = workspace.Matrix(input.Rows, input.Rows, input.IsComplex);
        double size = input.MaxAbs(), t = size;
        for (; t < 1e12 * size; t *= 4)
        {
            Passes.SetLowerSum(workspace, trial, input, t, rise);
            trial.AddToDiagonal(slack + Rounding * t);
            if (Cholesky.TryFactor(workspace, trial))
            {
                break;
            }
        }

        input.Add(t, rise);
        Vectors.Add(w, t, along);
    }
}
