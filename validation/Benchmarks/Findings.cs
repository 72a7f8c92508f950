namespace SparrowSdp.Validation.Benchmarks;

/// <summary>Prints what a benchmark found, and remembers whether anything fell short.</summary>
internal sealed class Findings
{
    private bool missed;

    /// <summary>Runs a benchmark. The exit code is 1 if it missed an answer or a target, and 2 if it could not run.</summary>
    public static int Of(Action<Findings> benchmark)
    {
        try
        {
            var findings = new Findings();
            benchmark(findings);
            return findings.missed ? 1 : 0;
        }
        catch (Exception error) when (error is IOException or InvalidDataException or ArgumentException)
        {
            Console.Error.WriteLine(error.Message);
            return 2;
        }
    }

    public static void Section(string title, string method) => Console.WriteLine($"\n## {title}\n\n{method}\n");

    /// <summary>A time to three digits, in the unit that suits it.</summary>
    public static string Time(double seconds) => seconds switch
    {
        double.NaN => "",
        < 0.9995e-3 => $"{seconds * 1e6:G3} µs",
        < 0.9995 => $"{seconds * 1e3:G3} ms",
        < 100 => $"{seconds:G3} s",
        _ => $"{seconds:F0} s",
    };

    public void Check(bool met, string claim)
    {
        missed |= !met;
        Console.WriteLine($"- {(met ? "met" : "**MISSED**")}: {claim}");
    }
}
