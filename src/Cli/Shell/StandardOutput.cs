using System.Runtime.InteropServices;

namespace SparrowSdp.Cli.Shell;

/// <summary>Tells what the console hides: .NET discards the error of writing to a pipe whose reader has left.</summary>
internal static class StandardOutput
{
    private const short PollError = 0x08, PollHangUp = 0x10;

    /// <summary>Whether nobody reads any more, as after <c>| head</c>. On Windows this is not known, and false.</summary>
    public static bool IsAbandoned()
    {
        var request = new PollRequest(Descriptor: 1, Events: 0, Happened: 0);
        return !OperatingSystem.IsWindows() && Poll(ref request, 1, timeout: 0) > 0
            && (request.Happened & (PollError | PollHangUp)) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest requests, nuint count, int timeout);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct PollRequest(int Descriptor, short Events, short Happened);
}
