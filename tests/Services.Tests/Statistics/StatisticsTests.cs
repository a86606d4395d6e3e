using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Registry.Statistics;
using Calibration.Services.Tests.Lists;
using Calibration.Services.Tests.Registry;
using Grpc.Core;

namespace Calibration.Services.Tests.Statistics;

public sealed class StatisticsTests(Systems systems)
{
    [Fact]
    public void A_figure_with_nothing_to_measure_is_absent_and_a_month_without_work_is_there()
    {
        var passed = new CountedWork(new(), new(2025, 12, 31), "JJG 882-2019", "甲", new(), false, Verdict.Pass);
        CountedWork[] work =
        [
            passed with
            {
                TurnaroundDays = 0,
                WasLate = false,
            },
            passed with
            {
                TurnaroundDays = 5,
            },
            passed with
            {
                Verdict = Verdict.Fail,
            },
            passed with
            {
                Day = new(2026, 2, 1),
                Verdict = Verdict.Calibrated,
            },
            passed with
            {
                Day = new(2026, 2, 1),
                Verdict = null,
            },
        ];

        var months = WorkTally.Of(work, new(2025, 12, 31), new(2026, 2, 1), institute: false).Months;

        Assert.Equal(
            [("2025-12", 3, 0), ("2026-01", 0, 0), ("2026-02", 1, 1)],
            months.Select(month => (month.Key, month.Completed, month.Overdue))
        );
        Assert.Equal(
            (66.7, 2.5, 5, true, 0),
            (
                months[0].PassPercent,
                months[0].MeanTurnaroundDays,
                months[0].LongestTurnaroundDays,
                months[0].HasLate,
                months[0].Late
            )
        );
        Assert.All(months.Skip(1), month =>
            Assert.False(month.HasPassPercent || month.HasMeanTurnaroundDays || month.HasLate)
        );
    }

    [Fact]
    public async Task Ordered_replaced_withdrawn_and_overdue_work_is_counted_for_the_lab_and_the_institute()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var today = lab.Lab.DateAt(new Desk(lab).Journal.Clock.GetUtcNow());
        var ordered = ListedWork.Transmitter("T-1", "=北方示例化工", today.Iso());
        var waiting = ListedWork.Transmitter("T-2", ordered.Customer, today.Iso());
        await lab[Role.Receptionist]
            .Client.Orders.CreateOrderAsync(
                new()
                {
                    RequestId = Desk.NewId,
                    Details = new()
                    {
                        Client = new() { Name = ordered.Customer },
                        ReceivedOn = today.AddDays(-6).Iso(),
                        PromisedOn = today.AddDays(-1).Iso(),
                    },
                    Items =
                    {
                        new NewOrderItem
                        {
                            InstrumentId = (await lab.RegisterAsync(ordered)).InstrumentId,
                            Details = new() { Mandatory = true },
                        },
                        new NewOrderItem
                        {
                            InstrumentId = (await lab.RegisterAsync(waiting)).InstrumentId,
                            Details = new() { Mandatory = false },
                        },
                    },
                }
            );
        var replaced = await lab.IssueAsync(ordered);
        await lab.WithdrawAsync(replaced, "更正", replace: true);
        await lab.InStateAsync(replaced.VerificationId, Verification.Types.State.Open);
        await lab.IssueAsync(replaced.VerificationId);
        await lab.IssueAsync(ListedWork.Transmitter("T-3", "中原示例水务", today.Iso(), fails: true));
        await lab.WithdrawAsync(
            await lab.IssueAsync(ListedWork.Transmitter("T-4", "中原示例水务", today.Iso())),
            "有误"
        );
        var statistics = lab.Reader.Client.Statistics;

        var all = await Eventually.ReadAsync(
            () => statistics.GetStatisticsAsync(new()).ResponseAsync,
            answer => answer.Total is { Ordered: 1, Overdue: 1 }
        );
        var mandatory = await statistics.GetStatisticsAsync(new() { MandatoryOnly = true });
        var earlier = await statistics.GetStatisticsAsync(new() { To = today.AddDays(-1).Iso() });
        var file = await statistics.ExportStatisticsAsync(new() { Format = "csv", Language = "en" });
        var institute = await (await lab.System.InstituteAsync()).Statistics.GetStatisticsAsync(
            new() { Institute = true, From = today.AddDays(-1).Iso() }
        );

        Assert.Equal(
            (2, 1, 1, 50.0, 6.0, 1),
            (
                all.Total.Completed,
                all.Total.Passed,
                all.Total.Failed,
                all.Total.PassPercent,
                all.Total.MeanTurnaroundDays,
                all.Total.Late
            )
        );
        Assert.Equal(12, all.Months.Count);
        Assert.Equal(
            [(ordered.Customer, 1, true), ("中原示例水务", 0, false)],
            all.Customers.Select(counts => (counts.Name, counts.Overdue, counts.HasLate))
        );
        Assert.Equal(
            [(lab.Verifier.Person.Id, 2), ("", 0)],
            all.Verifiers.Select(counts => (counts.Key, counts.Completed))
        );
        Assert.Equal((ordered.Procedure, "压力变送器"), (all.Kinds[0].Key, all.Kinds[0].NameZh));
        Assert.Equal((1, 100.0, 0), (mandatory.Total.Completed, mandatory.Total.PassPercent, mandatory.Total.Overdue));
        Assert.Equal((0, 1), (earlier.Total.Completed, earlier.Total.Overdue));
        Assert.Contains(
            "Customer,中原示例水务,1,0,1,0,0,0,0,,,0,,0",
            file.Content.ToStringUtf8(),
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(",=北方", file.Content.ToStringUtf8(), StringComparison.Ordinal);
        Assert.Equal(2, institute.Labs.Single(counts => counts.Key == lab.Id).Completed);
        Assert.Empty(all.Labs);

        var printed = await Calib.RunAsync(lab.System.ClientEnvironment(lab.Reader.Client.Token!), "statistics");
        Assert.Matches("中原示例水务 +1 +1 +0 +0 +0", printed.Succeeded());
    }

    [Theory]
    [InlineData("2026-03-02", "2026-03-01", false, "to")]
    [InlineData("2016-01-31", "2026-01-01", false, "from")]
    [InlineData("2999-01-01", "", false, "from")]
    [InlineData("三月", "", false, "from")]
    [InlineData("", "", true, null)]
    public async Task A_bad_period_and_a_readers_wish_for_the_institute_are_refused(
        string from,
        string to,
        bool institute,
        string? field
    )
    {
        var statistics = (await (await systems.EmbeddedAsync()).NewLabAsync()).Reader.Client.Statistics;

        var refusal = await Assert.ThrowsAsync<RpcException>(() =>
            statistics
                .GetStatisticsAsync(
                    new()
                    {
                        From = from,
                        To = to,
                        Institute = institute,
                    }
                )
                .ResponseAsync
        );

        Assert.Equal(institute ? StatusCode.PermissionDenied : StatusCode.InvalidArgument, refusal.StatusCode);
        Assert.Equal(field ?? "", ApiError.From(refusal).Fields is [var fault] ? fault.Field : "");
    }
}
