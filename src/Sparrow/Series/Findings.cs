using System.Numerics;

namespace SparrowSdp.Sparrow.Series;

/// <summary>What the caller knows or wants of a series, with time in steps.</summary>
/// <param name="Band">The frequencies to report.</param>
/// <param name="IsDamped">Whether lines decay.</param>
/// <param name="LineCount">The number of lines to report, if given.</param>
/// <param name="NoisePower">The noise power, if given, in the samples' unit.</param>
/// <param name="Progress">Told the share of the work that is done.</param>
/// <param name="Cancellation">The work throws when it is cancelled.</param>
internal sealed record Request(
    Band Band, bool IsDamped, int? LineCount, double? NoisePower, Action<double>? Progress, CancellationToken Cancellation)
{
    /// <summary>The step that the samples were rounded to, if they do not show it themselves.</summary>
    public double? Step { get; init; }
}

/// <summary>All that was found in a series, with time in steps and sizes in the samples' unit.</summary>
internal sealed record Findings
{
    /// <summary>Strongest first.</summary>
    public required Line[] Lines { get; init; }

    /// <summary>The weights of Legendre's polynomials over <see cref="Extent"/>.</summary>
    public required Complex[] Trend { get; init; }

    /// <summary>The times that the trend's polynomials span.</summary>
    public required (double First, double Last) Extent { get; init; }

    /// <summary>The mean of the trend over the samples.</summary>
    public required Complex Mean { get; init; }

    /// <summary>The variance of what the trend and these lines leave, or the one that the caller gave.</summary>
    public required double NoisePower { get; init; }

    /// <summary>The number of samples that were used.</summary>
    public required int Count { get; init; }

    /// <summary>The indices of the samples that were left out as spikes.</summary>
    public required int[] Spikes { get; init; }

    /// <summary>The indices that enclose each stretch that was left out as a burst.</summary>
    public required List<(int First, int Last)> Bursts { get; init; }

    /// <summary>The fit that gives the noise and the periodogram. In a long series it is that of one stretch.</summary>
    public required LineFit Fit { get; init; }

    /// <summary>The samples' unit in that of the fit and the optimum.</summary>
    public required double Scale { get; init; }

    public required SeriesOptimum Optimum { get; init; }

    /// <summary>Whether more lines were seen than can be fitted.</summary>
    public required bool IsCutOff { get; init; }

    /// <summary>The frequencies of lines that an alias fits about as well, each with that alias.</summary>
    public required List<(double Line, double Alias)> Aliases { get; init; }

    /// <summary>The part of the series where the fit leaves much more than elsewhere, if there is one.</summary>
    public required (double From, double To)? Loudest { get; init; }

    /// <summary>The frequencies between which the noise is an oscillation, if it is one.</summary>
    public required (double Low, double High)? Oscillation { get; init; }

    /// <summary>Whether the noise's spectrum changes along the series.</summary>
    public required bool SpectrumChanges { get; init; }

    /// <summary>Where no line is significant, the one that comes nearest.</summary>
    public Line? Candidate { get; init; }
}
