using System.Globalization;
using System.Text.RegularExpressions;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>Another solver's command line: at our tolerance, otherwise at its defaults, and writing no solution.</summary>
/// <param name="Name">What tables and options call it.</param>
/// <param name="Program">Debian's name for the executable.</param>
/// <param name="Arguments">From the problem's path and the number of threads.</param>
/// <param name="Objective">SDPA's cᵀx from the output, or NaN.</param>
internal sealed record Peer(string Name, string Program, Func<string, int, string[]> Arguments, Func<string, double> Objective)
{
    /// <summary>Our default, stated to every solver.</summary>
    public const double Tolerance = 1e-8;

    // CSDP calls SDPA's primal the dual, and DSDP maximises −cᵀx.
    public static Peer Csdp { get; } = new("CSDP", "csdp", (file, _) => [file], text => After("Dual objective value:", text));

    public static IReadOnlyList<Peer> All { get; } =
    [
        Csdp,
        new("SDPA", "sdpa", (file, threads) => ["-ds", file, "-o", "sdpa.out", "-p", "param.sdpa", "-numThreads", $"{threads}"],
            text => After("objValPrimal =", text)),
        new("DSDP", "dsdp5", (file, _) => [file, "-gaptol", $"{Tolerance}", "-print", "1000"],
            text => -After("DSDP Solution:", text)),
    ];

    /// <summary>The settings of CSDP and SDPA. SDPA goes by the order of the lines, but needs a word after each value.</summary>
    public static void WriteSettings(ScratchFolder folder)
    {
        File.WriteAllLines(folder["param.csdp"], [$"axtol={Tolerance}", $"atytol={Tolerance}", $"objtol={Tolerance}"]);
        File.WriteAllLines(folder["param.sdpa"],
        [
            "100 maxIteration", $"{Tolerance} epsilonStar", "1e2 lambdaStar", "2 omegaStar", "-1e5 lowerBound", "1e5 upperBound",
            "0.1 betaStar", "0.2 betaBar", "0.9 gammaStar", $"{Tolerance} epsilonDash",
            "NOPRINT xPrint", "NOPRINT XPrint", "NOPRINT YPrint", "%+10.16e infPrint",
        ]);
    }

    /// <summary>The numbers that follow a label on its line.</summary>
    public static IEnumerable<double> Numbers(string label, string text) =>
        Regex.Match(text, $@"{Regex.Escape(label)}(?: +(\S+))+").Groups[1].Captures
            .Select(word => double.TryParse(word.Value, CultureInfo.InvariantCulture, out double number) ? number : double.NaN);

    private static double After(string label, string text) => Numbers(label, text).FirstOrDefault(double.NaN);
}
