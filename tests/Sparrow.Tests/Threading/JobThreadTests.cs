using Sparrow.Numerics;
using Sparrow.Threading;

namespace Sparrow.Tests.Threading;

public class JobThreadTests
{
    [Fact]
    public void JobsAreTakenWhileOneIsUnderWayAndDoneInTheirOrder()
    {
        using ManualResetEventSlim gate = new();
        List<int> done = [];
        using JobThread<int> thread = new("test", 1, job =>
        {
            Assert.True(gate.Wait(TimeSpan.FromMinutes(1)));
            done.Add(job);
        });

        Enumerable.Range(0, 5).ToList().ForEach(job => thread.Submit(job));
        int waiting = thread.Count;
        gate.Set();
        thread.Drain();

        Assert.Equal(5, waiting);
        Assert.Equal([0, 1, 2, 3, 4], done);
    }

    [Fact]
    public void AJobsFailureReachesTheCaller()
    {
        using JobThread<int> thread = new("test", 1, _ => throw new FormatException());

        thread.Submit(0);

        Assert.Throws<FormatException>(thread.Drain);
        Assert.Throws<FormatException>(() => thread.Submit(1));
    }

    [Fact]
    public void AReservedObjectStaysInItsPoolUntilAnotherIsReserved()
    {
        Pool<object> pool = new(() => new());
        object other = pool.Rent();
        object reserved = pool.Rent();
        pool.Reserve(reserved);
        pool.Return(other);
        pool.Return(reserved);

        Assert.Same(other, pool.Rent());
        Assert.NotSame(reserved, pool.Rent());
        pool.Reserve(other);
        Assert.Same(reserved, pool.Rent());
    }
}
