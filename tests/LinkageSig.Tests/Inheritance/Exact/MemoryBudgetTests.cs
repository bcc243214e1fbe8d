using LinkageSig.Inheritance.Exact;

namespace LinkageSig.Tests.Inheritance.Exact;

public class MemoryBudgetTests
{
    [Fact]
    public void A_thread_waits_only_while_others_hold_what_it_needs()
    {
        // A cancelled token turns any wait into an exception.
        CancellationToken noWaiting = new(canceled: true);
        MemoryBudget budget = new(100);
        budget.Take(60, noWaiting);
        budget.Take(40, noWaiting);
        Assert.Throws<OperationCanceledException>(() => budget.Take(1, noWaiting));
        budget.Return(100);
        budget.Take(500, noWaiting);
    }
}
