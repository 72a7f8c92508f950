using System.Diagnostics;

namespace SparrowSdp.Sdp;

/// <summary>The options of one solve, with its clock and its cancellation.</summary>
internal sealed class Limits(SolverOptions options, CancellationToken cancellation)
{
    // Asking the runtime for the memory available is slow beside a small solve.
    private const double SurelyAvailable = 64e6;

    // Beyond this the solver's vectors would outgrow 32-bit indices.
    private const double Addressable = 200e9;

    private readonly long started = Stopwatch.GetTimestamp();

    public SolverOptions Options => options;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    /// <summary>The limit that forbids another iteration, if any.</summary>
    public SolveStatus? Reached(int iterations) =>
        cancellation.IsCancellationRequested ? SolveStatus.Cancelled
        : options.TimeLimit is { } limit && Elapsed >= limit ? SolveStatus.TimeLimit
        : iterations >= options.MaxIterations ? SolveStatus.IterationLimit
        : null;

    /// <exception cref="ProblemTooLargeException">That much memory passes the limit.</exception>
    public void RequireMemory(double bytes) => RequireMemory(bytes, options.MemoryLimit);

    /// <inheritdoc cref="RequireMemory(double)"/>
    public static void RequireMemory(double bytes, long? limit)
    {
        double available =
            Math.Min(limit ?? (bytes <= SurelyAvailable ? bytes : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes), Addressable);
        if (bytes > available)
        {
            throw new ProblemTooLargeException(bytes, available);
        }
    }
}
