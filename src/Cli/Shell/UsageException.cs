namespace SparrowSdp.Cli.Shell;

/// <summary>Bad input or usage. The message names the place, the cause and the remedy.</summary>
internal sealed class UsageException(string message) : Exception(message);
