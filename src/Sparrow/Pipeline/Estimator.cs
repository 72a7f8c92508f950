using SparrowSdp.Sparrow.Arrays;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>The way from measurements to sources.</summary>
internal static class Estimator
{
    public static DirectionEstimate Run(
        Measurements data, DirectionOptions options, List<Warning> warnings, CancellationToken cancellation)
    {
        var method = options.Method ?? Method.Atoms;
        double noise = (options.NoisePower ?? throw new NotSupportedException("Give the noise power.")) / data.Scale / data.Scale;
        var problem = new Problem(data, noise, Math.Sqrt(noise * data.Array.Count * Math.Log(data.Array.Count)), options, cancellation);
        var fit = MethodTable.Find(method).Solve(problem).Largest(options.SourceCount ?? int.MaxValue);
        Source[] sources = [.. fit.Frequencies.Zip(fit.Magnitudes, (f, p) => new Source(f, p * data.Scale * data.Scale, null))];
        return new DirectionEstimate(method, problem, sources, null, null, warnings);
    }
}
