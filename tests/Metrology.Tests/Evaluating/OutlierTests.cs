using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Metrology.Tests.Evaluating;

public class OutlierTests
{
    [Theory]
    [InlineData("jjg59-60mpa-first")]
    [InlineData("jjg59-6mpa-first")]
    [InlineData("jjg59-100mpa-direct")]
    public void A_balance_that_is_300_ppm_off_is_named_and_marked(string name)
    {
        var record = Cases.Load(name);
        Assert.Empty(Marked(record));

        record.PistonGauge.CrossFloat.Points[2].Test.MassKg *= 1.0003;

        Assert.Equal([2], Marked(record));
        Assert.Contains(
            "balance 3 (up, ",
            Evaluator.Preview(record).Warnings.Single(warning => warning.Id == "outlier").Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void It_is_named_before_the_run_is_finished_and_no_longer_once_it_is_superseded()
    {
        var record = Cases.Load(
            "jjg59-60mpa-first",
            "~.crossFloat.points[9]=; ~.crossFloat.points[8]=; ~.crossFloat.points[7]="
        );
        record.PistonGauge.CrossFloat.Points[6].Test.MassKg *= 1.001;

        Assert.Equal(Verdict.Unspecified, Evaluator.Preview(record).Verdict);
        Assert.Equal([6], Marked(record));
        Assert.Empty(Marked(record.With("~.crossFloat.points[6].superseded='重测'")));
    }

    [Fact]
    public void A_dual_piston_gauge_s_runs_are_tested_apart()
    {
        var record = Cases.Load("jjg159-first");
        record.DualPiston.AreaRun.Points[3].TestKg *= 1.001;

        Assert.Equal([13], Marked(record));
    }

    /// <summary>
    /// Grubbs's two-sided critical value at 1 % for ten values is 2.482. Beside nine values from −4 to 4, a tenth value of 14.0 gives
    /// G = 2.459, and one of 15.0 gives 2.500.
    /// </summary>
    [Theory]
    [InlineData(14.0, 1e-5, 0)]
    [InlineData(15.0, 1e-5, 1)]
    [InlineData(40.0, 1e-7, 0)]
    public void About_a_mean_it_is_Grubbs_s_test_with_a_floor(double tenth, double step, int outliers)
    {
        var record = Cases.Load("full-pressure-example");
        var balance = record.FullPressure.Points[0];
        record.FullPressure.Points.Clear();
        foreach (var deviation in new[] { -4, -3, -2, -1, 0, 1, 2, 3, 4, tenth })
        {
            record.FullPressure.Points.Add(balance.Clone());
            record.FullPressure.Points[^1].Test.MassKg *= 1 + (deviation * step);
        }

        Assert.Equal(outliers, Marked(record).Count);
    }

    private static List<int> Marked(Record record) =>
        [.. Evaluator.Preview(record).Points.Index().Where(point => point.Item.Outlier).Select(point => point.Index)];
}
