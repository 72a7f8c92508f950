using SparrowSdp.Sparrow.Arrays;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>What a method is asked to solve. The noise power and λ are on the scale of the normalised data.</summary>
/// <param name="Data">The array and its normalised data.</param>
/// <param name="NoisePower">σ², given or estimated.</param>
/// <param name="Lambda">λ.</param>
/// <param name="Options">The caller's options, checked. A rival always finds a source count here, given or estimated.</param>
/// <param name="Cancellation">Methods throw when it is cancelled.</param>
internal sealed record Problem(
    Measurements Data, double NoisePower, double Lambda, DirectionOptions Options, CancellationToken Cancellation)
{
    /// <summary>The grid frequencies −1 + 2k/K.</summary>
    public double[] Grid()
    {
        var grid = new double[Options.GridSize];
        for (int k = 0; k < grid.Length; k++)
        {
            grid[k] = ((2.0 * k) - grid.Length) / grid.Length;
        }

        return grid;
    }
}
