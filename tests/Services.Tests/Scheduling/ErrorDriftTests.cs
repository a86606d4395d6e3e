using Calibration.Contracts.V1;
using Calibration.Scheduling.Instruments;
using Outlook = Calibration.Contracts.V1.DriftTrend.Types.Outlook;

namespace Calibration.Services.Tests.Scheduling;

/// <summary>Instruments whose limit is on the error itself. Four years are 1461 days, so the slopes come out round.</summary>
public sealed class ErrorDriftTests
{
    [Fact]
    public void A_transmitter_s_growing_error_gives_the_day_at_its_class_and_a_shorter_interval()
    {
        var trend = Drift.Of(Transmitter(Error("2020-03-12", 0.01), Error("2024-03-12", 0.09)));

        // 0.02 % a year, and 0.01 % is left: half a year, or 182 days.
        Assert.Equal(0.02, trend.SlopePerYear, 1e-12);
        Assert.Equal((0.1, "2024-09-10", Outlook.Shorten), (trend.MaxValue, trend.LimitDate, trend.Outlook));
        Assert.InRange(trend.RecommendedIntervalMonths, 5, 6);
        Assert.False(trend.HasLimitPercent || trend.HasPercentPerYear);
    }

    [Fact]
    public void An_adjustment_does_not_hide_the_drift()
    {
        var adjusted = Error("2024-03-12", 0.02);
        adjusted.Values["asFoundPercentOfSpan"] = 0.82;

        var trend = Drift.Of(Transmitter(Error("2020-03-12", 0.02), adjusted));

        // 0.2 % a year, from the 0.02 % at which it was left: 0.4 years.
        Assert.Equal(0.2, trend.SlopePerYear, 1e-12);
        Assert.Equal(("2024-08-05", 4), (trend.LimitDate, trend.RecommendedIntervalMonths));
        Assert.Equal(0.02, trend.Points[^1].Fitted, 1e-12);
    }

    [Theory]
    [InlineData(0, 0, "")]
    [InlineData(0.06, 0.02, "2036-03-12")]
    public void An_error_that_stays_or_shrinks_keeps_the_longest_interval(double first, double last, string limitDate)
    {
        var trend = Drift.Of(Transmitter(Error("2020-03-12", first), Error("2024-03-12", last + 1e-9)));

        Assert.Equal(
            (limitDate, 12, Outlook.Stable),
            (trend.LimitDate, trend.RecommendedIntervalMonths, trend.Outlook)
        );
    }

    [Theory]
    [InlineData(20, 30, 24)]
    [InlineData(15, 95, 3)]
    [InlineData(50, 130, 1)]
    public void A_manometer_s_interval_is_at_most_the_one_that_it_has(double first, double last, int months)
    {
        var manometer = new Instrument
        {
            Details = new()
            {
                Procedure = "red-oil",
                IntervalMonths = 24,
                Device = new(),
            },
            Results = { Used("2020-03-12", first), Used("2024-03-12", last) },
        };

        Assert.Equal(months, Drift.Of(manometer).RecommendedIntervalMonths);

        static InstrumentResult Used(string date, double percent) =>
            new()
            {
                Id = date,
                Date = date,
                Verdict = Verdict.Calibrated,
                Values = { ["errorPercentOfMpe"] = percent },
            };
    }

    private static Instrument Transmitter(params InstrumentResult[] results) =>
        new()
        {
            Details = new()
            {
                Procedure = "JJG 882-2019",
                Device = new() { AccuracyClass = 0.1 },
            },
            Results = { results },
        };

    private static InstrumentResult Error(string date, double percent) =>
        new()
        {
            Id = date,
            Date = date,
            Verdict = Verdict.Pass,
            Values = { ["errorPercentOfSpan"] = percent },
        };
}
