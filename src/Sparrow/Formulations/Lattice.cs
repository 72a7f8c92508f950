using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Arrays;
using SparrowSdp.Sparrow.Decomposition;
using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;

namespace SparrowSdp.Sparrow.Formulations;

/// <summary>The link between an array on a lattice and the Toeplitz matrix T that spans its whole aperture.</summary>
internal static class Lattice
{
    /// <summary>Refuses an array for which a program in T does not apply or would take too long.</summary>
    public static void Check(SensorArray array, string method, int longest)
    {
        if (!array.Wraps)
        {
            throw Require.Refusal($"The method {method} needs sensors at multiples of one spacing, half a wavelength or more. ",
                $"The method atoms takes any positions.");
        }

        if (array.Length > longest)
        {
            throw Require.Refusal($"The method {method} takes arrays of up to {longest} positions from end to end, not ",
                $"{array.Length}. The method atoms takes longer ones.");
        }
    }

    /// <summary>
    /// J, which selects the sensors present, in ascending order of position: the order of <see cref="Sorted"/>.
    /// </summary>
    public static Matrix<Complex> Selection(SensorArray array)
    {
        var (selection, order) = (new ComplexMatrix(array.Count, array.Length), Reals.Order(array.Positions));
        for (int m = 0; m < order.Length; m++)
        {
            selection[m, array.Indices[order[m]]] = 1;
        }

        return selection.ToMathNet();
    }

    /// <summary>A matrix with a row for each sensor, with the rows in ascending order of position.</summary>
    public static ComplexMatrix Sorted(SensorArray array, ComplexMatrix matrix) =>
        matrix.SelectRows(Reals.Order(array.Positions));

    /// <summary>The atoms of T, at the array's own frequencies.</summary>
    public static Fit Decompose(SensorArray array, ComplexMatrix toeplitz, double negligible = 0) =>
        Stretch(Vandermonde.Decompose(toeplitz, negligible), 1 / array.Step);

    /// <summary>The same T with the largest floor, and so with fewer atoms than it has rows.</summary>
    public static Fit Canonical(SensorArray array, Fit fit) =>
        Decompose(array, Vandermonde.Compose(Stretch(fit, array.Step), array.Length));

    private static Fit Stretch(Fit fit, double factor) => fit with { Frequencies = Reals.Times(fit.Frequencies, factor) };
}
