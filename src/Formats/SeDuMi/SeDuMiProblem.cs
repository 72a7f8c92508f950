using System.Numerics;
using SparrowSdp.Sdp;

namespace SparrowSdp.Formats.SeDuMi;

/// <summary>The program that is solved for SeDuMi's data, and the way from its solution back to SeDuMi's x and y.</summary>
/// <param name="Program">SeDuMi's dual problem.</param>
/// <param name="Layout">Where each entry of x is among the multipliers.</param>
/// <param name="ImaginaryY">For each complex entry of y, the variable that holds its imaginary part.</param>
internal sealed record SeDuMiProblem(ConicProgram Program, ConeLayout Layout, Dictionary<long, int> ImaginaryY)
{
    public Complex[] X(ConicSolution solution) => Layout.Gather(solution.Dual);

    public Complex[] Y(ConicSolution solution)
    {
        var variables = solution.Variables;
        return
        [
            .. Enumerable.Range(0, variables.Count - ImaginaryY.Count)
                .Select(i => new Complex(variables[i], ImaginaryY.TryGetValue(i, out int twin) ? variables[twin] : 0)),
        ];
    }
}
