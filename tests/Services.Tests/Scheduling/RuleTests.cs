using Calibration.Contracts.V1;
using Calibration.Scheduling.Instruments;
using Calibration.Scheduling.Reminders;
using Kind = Calibration.Contracts.V1.Record.Types.Kind;
using Outlook = Calibration.Contracts.V1.DriftTrend.Types.Outlook;
using State = Calibration.Contracts.V1.DueItem.Types.State;

namespace Calibration.Services.Tests.Scheduling;

public sealed class RuleTests
{
    private static readonly InstrumentResult Certificate = Result("2026-03-12", "2027-03-11", Kind.First);

    [Fact]
    public void An_in_service_check_never_extends_validity_and_ends_it_if_it_fails()
    {
        Assert.Equal((State.Due, "2027-03-11"), Due([Certificate, Result("2026-09-01", "2027-08-31", Kind.InService)]));
        Assert.Equal((State.Unverified, ""), Due([Result("2026-09-01", "", Kind.InService)]));
        Assert.Equal(
            (State.Failed, "2026-09-01"),
            Due([Certificate, Result("2026-09-01", "", Kind.InService, Verdict.Fail)])
        );
        Assert.Equal(
            (State.Failed, "2026-09-01"),
            Due([Result("2026-09-01", "", Kind.Subsequent, Verdict.Fail), Result("2026-10-01", "", Kind.InService)])
        );
    }

    [Theory]
    [InlineData("2027-03-11", State.Due, "2027-03-11")]
    [InlineData("2027-03-12", State.Withdrawn, "2027-03-12")]
    public void After_a_withdrawal_the_earlier_certificate_holds_only_if_it_still_did(
        string withdrawnOn,
        State state,
        string date
    ) =>
        Assert.Equal(
            (state, date),
            Due([Certificate, Result("2027-02-01", "2029-01-31", Kind.Subsequent)], withdrawnOn)
        );

    [Fact]
    public void Withdrawing_a_notice_lifts_its_failure_and_withdrawing_a_later_pass_brings_it_back()
    {
        var notice = Result("2026-09-01", "", Kind.Subsequent, Verdict.Fail);

        Assert.Equal((State.Due, "2027-03-11"), Due([Certificate, notice], "2026-09-02"));
        Assert.Equal(
            (State.Failed, "2026-09-01"),
            Due([Certificate, notice, Result("2026-10-01", "2027-09-30", Kind.First)], "2026-10-02")
        );
    }

    [Fact]
    public void Paper_counts_without_a_date_a_verdict_or_an_end_but_not_once_it_is_struck()
    {
        Assert.Equal((State.Due, "2027-05-31"), Due([new() { Paper = true, ValidUntil = "2027-05-31" }]));
        Assert.Equal((State.Due, "2027-03-11"), Due([new() { Paper = true, ValidUntil = "2027-05-31" }, Certificate]));
        Assert.Equal((State.Due, "2029-02-28"), Due([new() { Paper = true, Date = "2028-02-29" }]));
        Assert.Equal((State.Unverified, ""), Due([new(Certificate) { Paper = true, Withdrawn = true }]));
    }

    // Expected values are from Python's statistics.linear_regression and datetime.
    [Fact]
    public void A_trend_gives_the_day_of_the_limit_and_an_interval_that_allows_for_its_uncertainty()
    {
        var trend = Drift.Of(
            Gauge(
                Area("2020-03-10", 0.50000),
                Area("2021-03-08", 0.50004),
                Area("2023-03-01", 0.50010),
                Area("2025-02-20", 0.50019)
            )
        );

        Assert.Equal(3.7497948021e-05, trend.SlopePerYear, 1e-13);
        Assert.Equal(2.3081366349e-06, trend.SlopeUncertaintyPerYear, 1e-13);
        Assert.Equal(0.4999989060118, trend.Points[0].Fitted, 1e-12);
        Assert.Equal(
            (Outlook.Shorten, 0.012, "2026-09-27", 17, 24),
            (
                trend.Outlook,
                trend.LimitPercent,
                trend.LimitDate,
                trend.RecommendedIntervalMonths,
                trend.LongestIntervalMonths
            )
        );
    }

    [Theory]
    [InlineData(0.5, Outlook.Stable, 24, "")]
    [InlineData(0.49999, Outlook.Stable, 24, "2031-03-10")]
    [InlineData(0.499, Outlook.Shorten, 1, "2025-04-02")]
    public void The_interval_is_at_least_a_month_and_never_above_the_regulations(
        double later,
        Outlook outlook,
        int months,
        string limitDate
    )
    {
        var trend = Drift.Of(Gauge(Area("2024-03-12", 0.5), Area("2025-03-12", later)));

        Assert.Equal(
            (outlook, months, limitDate, false),
            (trend.Outlook, trend.RecommendedIntervalMonths, trend.LimitDate, trend.HasSlopeUncertaintyPerYear)
        );
    }

    [Fact]
    public void Results_that_never_change_never_reach_the_limit()
    {
        var trend = Drift.Of(
            Gauge(Area("2021-03-12", 1e300), Area("2022-03-12", 0.5), Area("2023-03-12", 0.5), Area("2025-03-12", 0.5))
        );

        Assert.Equal(
            (Outlook.Stable, 0, 0, "", 24),
            (
                trend.Outlook,
                trend.SlopePerYear,
                trend.SlopeUncertaintyPerYear,
                trend.LimitDate,
                trend.RecommendedIntervalMonths
            )
        );
    }

    [Fact]
    public void No_interval_rests_on_withdrawn_undated_or_unrepaired_results_or_follows_a_failure()
    {
        var (early, late) = (Area("2024-03-12", 0.5), Area("2025-03-12", 0.50001));
        InstrumentResult[] seconds =
        [
            new(late) { Withdrawn = true },
            new(late) { Date = "" },
            new(late) { Date = early.Date },
            new(late) { Kind = Kind.First },
            new(late) { Verdict = Verdict.Fail },
        ];

        var trends = seconds.Select(second => Drift.Of(Gauge(early, second))).ToList();

        Assert.Equal(
            [
                Outlook.TooFewResults,
                Outlook.TooFewResults,
                Outlook.TooFewResults,
                Outlook.TooFewResults,
                Outlook.Failed,
            ],
            trends.Select(trend => trend.Outlook)
        );
        Assert.DoesNotContain(trends, trend => trend.HasRecommendedIntervalMonths);
        Assert.Equal(12, trends[3].LongestIntervalMonths);
    }

    [Fact]
    public void Attempts_slow_down_and_end_after_two_weeks()
    {
        var times = new List<DateTimeOffset> { DateTimeOffset.UnixEpoch };
        while (DeliverReminders.NextAttempt(times[^1], times.Count) is { } next)
        {
            times.Add(next);
        }

        Assert.Equal([0, 1, 3, 7], times.Take(4).Select(time => (time - times[0]).TotalMinutes));
        Assert.InRange((times[^1] - times[0]).TotalDays, 14, 15);
    }

    private static InstrumentResult Result(string date, string until, Kind kind, Verdict verdict = Verdict.Pass) =>
        new()
        {
            Id = date,
            Date = date,
            ValidUntil = until,
            Kind = kind,
            Verdict = verdict,
        };

    private static InstrumentResult Area(string date, double area) =>
        new()
        {
            Id = $"{date} {area}",
            Paper = true,
            Date = date,
            Values = { ["a0Cm2"] = area },
        };

    private static Instrument Gauge(params InstrumentResult[] results) =>
        new()
        {
            Id = "ins",
            Details = new()
            {
                Procedure = Scheduled.Gauges,
                Device = new() { AccuracyClass = 0.02 },
            },
            Results = { results },
        };

    private static (State, string) Due(InstrumentResult[] results, string lastWithdrawnOn = "")
    {
        var schedule = new InstrumentSchedule(new(1, Gauge(results)), [], []);
        var item = InstrumentDue.Of(
            Contracts.Api.CivilDates.Parse(lastWithdrawnOn) is { } day
                ? schedule with
                {
                    Withdrawals = schedule.Withdrawals.Add(results[^1].Id, day),
                }
                : schedule
        );
        return (item.State, item.DueDate);
    }
}
