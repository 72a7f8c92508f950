namespace SparrowSdp.Native.Calls;

/// <summary>
/// The runtime sets up its locks when a thread first has to wait for one. Compiled ahead of time, it can end the process if that
/// first wait is for a static constructor, as when a solve's two threads reach one together. So the first wait is staged here.
/// </summary>
internal static class FirstContention
{
    private static volatile bool isOver;

    public static void Stage()
    {
        if (isOver)
        {
            return;
        }

        var held = new Lock();
        lock (held)
        {
            var waiter = new Thread(() => held.TryEnter(millisecondsTimeout: 1)) { IsBackground = true };
            waiter.UnsafeStart();
            waiter.Join();
        }

        isOver = true;
    }
}
