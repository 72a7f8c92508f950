namespace SparrowSdp.Cli.Estimate;

/// <summary>Maps a stream over several threads, in order. Unlike PLINQ, it stays only a little ahead of its consumer.</summary>
internal static class OrderedParallel
{
    // Enough waiting work that one slow item leaves no thread idle.
    private const int ItemsAheadPerThread = 3;

    public static IEnumerable<TResult> Map<T, TResult>(IEnumerable<T> items, int threads, Func<T, TResult> map) =>
        threads == 1 ? items.Select(map) : MapOnPool(items, threads, map);

    private static IEnumerable<TResult> MapOnPool<T, TResult>(IEnumerable<T> items, int threads, Func<T, TResult> map)
    {
        var tasks = new TaskFactory(new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler);
        var pending = new Queue<Task<TResult>>();
        foreach (var item in items)
        {
            pending.Enqueue(tasks.StartNew(() => map(item)));
            if (pending.Count > ItemsAheadPerThread * threads)
            {
                yield return pending.Dequeue().GetAwaiter().GetResult();
            }
        }

        while (pending.TryDequeue(out var task))
        {
            yield return task.GetAwaiter().GetResult();
        }
    }
}
