using OrbitalGrains.EndToEnd.Tests.Harness.Scheduling;
using Xunit.Sdk;
using Xunit.v3;

// These tests spend much of their time waiting on other processes, so one to a core leaves a small machine half idle.
[assembly: Parallelization(MaxThreads = 3)]
[assembly: TestCollectionOrderer<LongestFirst>]

namespace OrbitalGrains.EndToEnd.Tests.Harness.Scheduling;

/// <summary>A collection's tests run one after another, so a long one that began late would end the run alone.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection => [.. testCollections.OrderBy(collection => RankOf(collection))];

    private static int RankOf(ITestCollection collection) => collection switch
    {
        // Many classes share its fixture.
        { TestCollectionClassName: not null } => 0,
        { TestCollectionDisplayName: var name } when name.Contains(".Recovery.", StringComparison.Ordinal) => 1,

        // These wait for nothing, and fill the last gaps.
        { TestCollectionDisplayName: var name } when name.Contains(".CommandLine.", StringComparison.Ordinal) => 3,
        _ => 2,
    };
}
