namespace Calibration.Documents.Tests;

public sealed class RoundingTests
{
    [Theory]
    [InlineData(10.0234, 0.0996, "10.02", "0.10")]
    [InlineData(10.025, 0.111, "10.02", "0.12")]
    [InlineData(10.035, 0.12, "10.04", "0.12")]
    [InlineData(-0.004, 0.30000000000000004, "0.00", "0.30")]
    public void A_result_is_printed_to_the_place_of_its_uncertainty(
        double error,
        double expanded,
        string printedError,
        string printedU
    )
    {
        var content = Samples.Content("jjg882-annex-d");
        content.Evaluation.Points[0].Values["meanError"] = error;
        content.Evaluation.Points[0].Values["expandedU"] = expanded;

        var row = new Printed(Samples.Write(content).Pdf).Lines.First(line =>
            line.Contains('±') && line.Contains("合格")
        );

        Assert.Equal([printedError, printedU], row.Split(' ', StringSplitOptions.RemoveEmptyEntries)[4..6]);
    }

    [Theory]
    [InlineData(0.8000004, "≤0.8mm/min0.8000004mm/min不合格")]
    [InlineData(0.8, "≤0.8mm/min0.8mm/min合格")]
    [InlineData(0.7999996, "≤0.8mm/min0.800mm/min合格")]
    public void A_value_gets_the_digits_that_show_its_side_of_a_greatest_value(double rate, string row)
    {
        var content = Samples.Content("jjg59-60mpa-first", record => record.PistonGauge.FallRatesMmPerMin[0] = rate);

        Assert.Contains(row, Poppler.Whole(Samples.Write(content).Pdf));
    }

    [Fact]
    public void A_mean_just_short_of_a_least_value_is_not_rounded_up_to_it()
    {
        var content = Samples.Content("jjg59-60mpa-first", record =>
        {
            record.PistonGauge.RotationSeconds.Clear();
            record.PistonGauge.RotationSeconds.Add([150, 150, 149.9]);
        });

        Assert.Contains("≥150s149.97s不合格", Poppler.Whole(Samples.Write(content).Pdf));
    }

    [Fact]
    public void A_limit_that_is_no_round_number_gets_more_digits_too()
    {
        var content = Samples.Content("jjg59-weight-out");
        var item = content.Evaluation.Items.Single(item => item.Id == "masses");
        (item.Value, item.Limit) = (66.668, 200.0 / 3);

        Assert.Contains("≤66.667%66.668%不合格", Poppler.Whole(Samples.Write(content).Pdf));
    }
}
