namespace SparrowSdp.Native.Calls;

/// <summary>Cancels a call once its caller asks to stop. One thread asks for all calls, and otherwise sleeps.</summary>
internal sealed class Watch : IDisposable
{
    /// <summary>Short enough to feel immediate, and so long that asking costs nothing. The header promises this figure.</summary>
    private const int IntervalMilliseconds = 20;

    private static readonly List<Watch> Running = [];
    private static Thread? asker;

    private readonly CancellationTokenSource cancellation = new();
    private readonly Lock asking = new();
    private Func<bool>? shouldStop;

    public Watch(Func<bool>? shouldStop)
    {
        this.shouldStop = shouldStop;
        if (shouldStop is null)
        {
            return;
        }

        lock (Running)
        {
            if (asker is null)
            {
                // Not from the pool, whose threads a batch may all keep busy.
                var thread = new Thread(AskForEver) { IsBackground = true, Name = "Sparrow watch" };
                thread.UnsafeStart();
                asker = thread;
            }

            Running.Add(this);
            Monitor.Pulse(Running);
        }
    }

    public CancellationToken Token => cancellation.Token;

    /// <summary>Waits for a question that is under way, so that none reaches the caller afterwards.</summary>
    public void Dispose()
    {
        lock (Running)
        {
            Running.Remove(this);
        }

        lock (asking)
        {
            shouldStop = null;
            cancellation.Dispose();
        }
    }

    private static void AskForEver()
    {
        while (true)
        {
            Thread.Sleep(IntervalMilliseconds);
            for (int k = 0; At(k) is { } watch; k++)
            {
                watch.Ask();
            }
        }
    }

    /// <summary>
    /// Allocates nothing, since running out of memory on this thread would end the host. A call that is passed over because the
    /// list has changed is asked in the next round.
    /// </summary>
    private static Watch? At(int index)
    {
        lock (Running)
        {
            if (index == 0 && Running.Count == 0)
            {
                Monitor.Wait(Running);
                return null;
            }

            return index < Running.Count ? Running[index] : null;
        }
    }

    private void Ask()
    {
        lock (asking)
        {
            if (shouldStop?.Invoke() == true)
            {
                shouldStop = null;
                cancellation.Cancel();
            }
        }
    }
}
