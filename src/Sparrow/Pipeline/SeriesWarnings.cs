using SparrowSdp.Sparrow.Series;
using static System.FormattableString;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>Collects the warnings about a series, in the caller's units.</summary>
internal sealed class SeriesWarnings(Timeline timeline)
{
    /// <summary>The samples or lines that one warning names.</summary>
    private const int Named = 8;

    /// <summary>A line of fewer cycles than this in the whole series may as well be a trend.</summary>
    private const double FewestCycles = 1;

    public List<Warning> List { get; } = [];

    public void OfCode(double code, int count) => Add(WarningKind.MissingCode,
        $"The value {code} occurs {count} times, far from all others. ",
        $"It was taken for a code for missing samples, and left out.");

    public void OfSilence(int leading, int trailing, int first, int last)
    {
        string[] ends = [.. new[] { (Count: leading, Name: "first"), (Count: trailing, Name: "last") }
            .Where(end => end.Count > 0).Select(end => Invariant($"{end.Name} {end.Count}"))];
        Add(WarningKind.Unsteady, $"The {string.Join(" and the ", ends)} samples are silent beside the rest, and were left out. ",
            $"The span used runs from {TimeOf(first):G10} to {TimeOf(last):G10}.");
    }

    public void Of(Findings found, SpectrumEstimate estimate, SpectrumOptions options)
    {
        OfSpikes(found, estimate, options.Times is not null);
        if (found.Bursts.Count > 0)
        {
            string stretches = Listed(found.Bursts.Select(at => Invariant($"{TimeOf(at.First):G10} to {TimeOf(at.Last):G10}")));
            Add(WarningKind.Unsteady, $"The lines fit far worse from {stretches} than elsewhere. Those samples were left out.");
        }

        Warnings.OfOptimum(estimate.Optimum, refined: true, List);
        if (options.Damped)
        {
            Add(WarningKind.NotCertified, $"Damped lines come from the matrix pencil and maximum likelihood. ",
                $"The certificate does not cover them: it is that of the program for undamped lines.");
        }

        Warnings.OfCount(found.Lines.Length, options.LineCount, "lines", List);
        if (found.IsCutOff)
        {
            Add(WarningKind.SourceCount, $"Only the clearest lines were fitted, and there may be more. The rest count as noise.");
        }

        if (Frequencies(found, line => !line.IsSignificant) is { } weak)
        {
            Add(WarningKind.SourceCount, $"Noise alone could give the lines at {weak}.");
        }

        if (found.Lines is [{ IsSignificant: true, IsMarginal: true } strongest, ..])
        {
            Add(WarningKind.SourceCount, $"The strongest line, at {timeline.FrequencyOf(strongest.Pole.Frequency):G7}, is only ",
                $"just significant. Noise seldom gives such a line, but could hide others as strong.");
        }

        if (Frequencies(found, line => line.IsSignificant && !line.IsDetermined) is { } vague)
        {
            Add(WarningKind.ModelMisfit, $"The lines at {vague} are so like a neighbour, a mirror image or the trend ",
                $"that their amplitudes may be wrong by half or more.");
        }

        double slowest = 2 * FewestCycles / (found.Extent.Last - found.Extent.First);
        if (!options.Damped && Frequencies(found, line => Math.Abs(line.Pole.Frequency) < slowest) is { } slow)
        {
            Add(WarningKind.ModelMisfit, $"The series holds less than a cycle at {slow}, so that may be a drift and no line.");
        }

        if (Frequencies(found, line => !line.IsSteady) is { } unsteady)
        {
            Add(WarningKind.Unsteady, $"The strength or the frequency changes along the series for the lines at {unsteady}. ",
                $"Each may also be two lines too close to tell apart, and is given as the one steady line that fits best.");
        }

        if (found.Loudest is var (from, to))
        {
            Add(WarningKind.Unsteady, $"The fit leaves much more from {timeline.TimeAt(from):G10} to {timeline.TimeAt(to):G10} ",
                $"than elsewhere, so the series is not steady, and some lines may only mimic that.");
        }

        if (found.Oscillation is var (low, high))
        {
            Add(WarningKind.Unsteady, $"The series oscillates between {timeline.FrequencyOf(low):G4} and ",
                $"{timeline.FrequencyOf(high):G4} with no steady frequency or phase. That is no line, and counts as noise.");
        }
        else if (found.SpectrumChanges)
        {
            Add(WarningKind.Unsteady, $"The spectrum changes along the series, as it does where a frequency glides or jumps. ",
                $"Whatever is not a steady line counts as noise.");
        }

        OfSampling(found, estimate);
    }

    private static string Listed(IEnumerable<string> items)
    {
        string[] all = [.. items];
        return string.Join(", ", all.Take(Named)) + (all.Length > Named ? Invariant($" and {all.Length - Named} more") : "");
    }

    private double TimeOf(int index) => timeline.TimeAt(timeline.Samples.Time?.Invoke(index) ?? index);

    private void OfSpikes(Findings found, SpectrumEstimate estimate, bool hasTimes)
    {
        if (found.Spikes.Length == 0)
        {
            return;
        }

        string rows = Listed(estimate.Spikes.Select(row => Invariant($"{row + 1}")));
        var times = found.Spikes.Select(index => Invariant($"{TimeOf(index):G10}"));
        rows += hasTimes ? $" (at {Listed(times)})" : "";
        Add(WarningKind.Spikes, found.Spikes.Length == 1
            ? (FormattableString)$"Sample {rows} is a spike, far from its neighbours and from the fit, and was left out."
            : $"Samples {rows} are spikes, far from their neighbours and from the fit, and were left out.");
        if (found.Spikes.Length > 1 && found.Spikes.Select(timeline.Samples.Value).Distinct().ToArray() is [var code])
        {
            Add(WarningKind.MissingCode, $"The spikes all have the value {code.Real}, which may be a code for missing samples.");
        }
    }

    private void OfSampling(Findings found, SpectrumEstimate estimate)
    {
        if (found.Fit.Model.Sampling is { IsEven: true, Manifold.Lattice: { Step: > 1 and var step } })
        {
            Add(WarningKind.Ambiguous, $"The samples present are all multiples of {step} apart, ",
                $"so frequencies that differ by {timeline.Rate / step:G6} fit equally well.");
        }

        foreach (var (line, alias) in found.Aliases.Take(Named))
        {
            Add(WarningKind.Ambiguous, $"At these times, the line at {timeline.FrequencyOf(line):G7} has an alias at ",
                $"{timeline.FrequencyOf(alias):G7} that fits about as well.");
        }

        if (timeline.IsCapped)
        {
            Add(WarningKind.Ambiguous, $"The closest samples could show frequencies above {estimate.Band.High:G6}, ",
                $"but the series is too long to search there. A shorter span reaches higher.");
        }
    }

    /// <summary>The frequencies of the lines that pass a test, as a list in words; null if none does.</summary>
    private string? Frequencies(Findings found, Func<Line, bool> test) => found.Lines.Any(test)
        ? Listed(found.Lines.Where(test).Select(line => Invariant($"{timeline.FrequencyOf(line.Pole.Frequency):G7}")))
        : null;

    private void Add(WarningKind kind, params FormattableString[] parts) =>
        List.Add(new(kind, string.Concat(Array.ConvertAll(parts, Invariant))));
}
