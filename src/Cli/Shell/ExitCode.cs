namespace SparrowSdp.Cli.Shell;

/// <summary>What the process tells its caller.</summary>
internal static class ExitCode
{
    /// <summary>An answer. No sources, or a certificate of infeasibility, is an answer too.</summary>
    public const int Answer = 0;

    /// <summary>No trustworthy answer: not certified, stopped at a limit, or cancelled.</summary>
    public const int NoAnswer = 1;

    /// <summary>Bad input or usage.</summary>
    public const int BadInput = 2;
}
