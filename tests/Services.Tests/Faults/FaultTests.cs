using Calibration.Faults;
using Calibration.Faults.Sabotage;
using Calibration.Faults.Sites;

namespace Calibration.Services.Tests.Faults;

public sealed class FaultTests
{
    /// <summary>One test, since all of it shares one site of thirteen processes.</summary>
    [Fact]
    public async Task Nothing_is_lost_through_faults_and_an_outage_and_the_checker_notices_when_request_ids_are_not_kept()
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var folder = new TestFolder();
        await using var site = await Site.StartAsync(folder.Root, cancellation);

        var unguarded = await Run.ReadingsAsync(
            site,
            new(Seed: 1, Faults: 0) { KeepsRequestIds = false },
            cancellation
        );
        var report = await Run.WholeAsync(site, new(Seed: 1, Faults: 8), cancellation);

        Assert.Contains(unguarded.Findings, finding => finding.EndsWith(" 2 times.", StringComparison.Ordinal));
        Assert.True(report.Passed, report.ToString());
        Assert.Equal(8, report.Faults.Values.Sum());
        Assert.All(
            [
                "single readings",
                "streamed readings",
                "re-measurements",
                "returns",
                "approvals",
                "withdrawals",
                "calls made again after a failure",
                "writes repeated on purpose",
            ],
            work => Assert.True(report.Work[work] > 0, work)
        );
    }

    [Fact]
    public void A_seed_decides_the_schedule_and_a_long_one_strikes_every_part()
    {
        var schedule = Schedule.Of(seed: 7, count: 200);

        Assert.Equal(schedule, Schedule.Of(seed: 7, count: 200));
        Assert.NotEqual(schedule, Schedule.Of(seed: 8, count: 200));
        Assert.Equal(
            ["acquisition", "calculation", "certification", "portal", "postgres", "rabbitmq", "registry", "scheduling"],
            schedule
                .Where(fault => fault.Kind == FaultKind.Kill)
                .Select(fault => fault.Target.Split('-')[0])
                .Distinct()
                .Order(StringComparer.Ordinal)
        );
    }
}
