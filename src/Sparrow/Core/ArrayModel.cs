using static System.FormattableString;

namespace SparrowSdp.Sparrow;

/// <summary>What was fitted besides the sources: the kind of noise, and the faults of the array and of the recording.</summary>
public sealed record ArrayModel
{
    internal ArrayModel()
    {
    }

    /// <summary>Whether the noise power differs between the sensors.</summary>
    public bool UnequalNoise { get; internal init; }

    /// <summary>Whether the noise of neighbouring sensors is correlated.</summary>
    public bool CorrelatedNoise { get; internal init; }

    /// <summary>
    /// The root mean square error of a steering vector's entries, as from gains and coupling: 0.1 is about 0.6 dB and 4°.
    /// It is zero if the data show none.
    /// </summary>
    public double SteeringError { get; internal init; }

    /// <summary>Whether the wavefront is curved, as that of a near source is.</summary>
    public bool CurvedWavefront { get; internal init; }

    /// <summary>Whether a constant was taken off each receiver's samples.</summary>
    public bool Offsets { get; internal init; }

    /// <summary>How many snapshots were left out because they do not belong with the rest.</summary>
    public int SnapshotsLeftOut { get; internal init; }

    /// <summary>The number of independent snapshots that those used are worth.</summary>
    public int EffectiveSnapshots { get; internal init; }

    /// <summary>Whether each loud time-frequency cell of a band was given to one source, as suits speech and arrivals.</summary>
    public bool OneSourceInEachCell { get; internal init; }

    internal bool CorrelatedSnapshots { get; init; }

    /// <summary>The model in words, such as "unequal noise, steering errors of 8%, receiver offsets".</summary>
    public override string ToString()
    {
        string noise = (UnequalNoise, CorrelatedNoise) switch
        {
            (true, true) => "unequal correlated",
            (true, false) => "unequal",
            (false, true) => "correlated",
            _ => "white",
        };
        string?[] parts =
        [
            OneSourceInEachCell ? "one source in each time-frequency cell" : $"{noise} noise",
            SteeringError > 0 ? Invariant($"steering errors of {100 * SteeringError:0.0#}%") : null,
            CurvedWavefront ? "a curved wavefront" : null,
            Offsets ? "receiver offsets" : null,
            CorrelatedSnapshots ? Invariant($"snapshots worth {EffectiveSnapshots} independent ones") : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
