namespace Sparrow.Ros.Outputs;

/// <summary>A thread that looks after latched topics, since sending one takes milliseconds that no frame should wait.</summary>
internal sealed class Ticker : IDisposable
{
    /// <summary>How soon a new subscriber is served.</summary>
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(50);

    private readonly ManualResetEventSlim stop = new(initialState: false, spinCount: 0);
    private readonly Thread thread;

    /// <param name="name">The thread's.</param>
    /// <param name="tick">Called each period, and a last time, with true, on disposal.</param>
    public Ticker(string name, Action<bool> tick)
    {
        thread = new(() => Run(tick)) { Name = name, IsBackground = true };
        thread.Start();
    }

    public void Dispose()
    {
        stop.Set();
        thread.Join();
        stop.Dispose();
    }

    private void Run(Action<bool> tick)
    {
        bool isLast = false;
        while (!isLast)
        {
            isLast = stop.Wait(Period);
            tick(isLast);
        }
    }
}
