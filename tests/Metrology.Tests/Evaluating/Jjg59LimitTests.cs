using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using static System.FormattableString;

namespace Calibration.Metrology.Tests.Evaluating;

/// <summary>Each cell of JJG 59's tables, on its limit and just past it.</summary>
public class Jjg59LimitTests
{
    private static readonly double[] Classes = [0.005, 0.01, 0.02, 0.05];

    /// <summary>A row of tables 5 (min), 6, 7, 8 and 15 as printed. The 500 MPa row lacks the first class.</summary>
    [Theory]
    [InlineData(
        0.6,
        new[] { 50 / 60.0, 40 / 60.0, 0.5, 25 / 60.0 },
        new[] { 0.15, 0.2, 0.3, 0.8 },
        1,
        new[] { 20, 20, 50, 80 },
        1,
        new[] { 0.02, 0.02, 0.025, 0.05 },
        0.3
    )]
    [InlineData(
        6,
        new[] { 3, 2.5, 2, 1 },
        new[] { 0.2, 0.2, 0.3, 0.5 },
        0.5,
        new[] { 25, 40, 50, 100 },
        10,
        new[] { 0.2, 0.2, 0.25, 0.5 },
        1
    )]
    [InlineData(
        25,
        new[] { 3.5, 3, 2.5, 1.5 },
        new[] { 0.2, 0.2, 0.5, 0.5 },
        0.2,
        new[] { 20, 50, 80, 100 },
        30,
        new[] { 0.3, 0.3, 0.5, 1.0 },
        2
    )]
    [InlineData(
        60,
        new[] { 4, 3.5, 2.5, 2 },
        new[] { 0.4, 0.4, 0.8, 1.0 },
        0.1,
        new[] { 50, 80, 100, 200 },
        80,
        new[] { 0.5, 0.75, 1.25, 2.0 },
        10
    )]
    [InlineData(
        100,
        new[] { 4, 3.5, 2.5, 2 },
        new[] { 0.4, 0.4, 0.8, 1.0 },
        0.1,
        new[] { 50, 80, 100, 200 },
        130,
        new[] { 1.0, 1.5, 2.0, 3.0 },
        10
    )]
    [InlineData(
        160,
        new[] { 4, 3.5, 2.5, 2 },
        new[] { 0.4, 0.5, 1.0, 1.0 },
        0.05,
        new[] { 50, 80, 100, 200 },
        200,
        new[] { 2.0, 2.5, 3.0, 5.0 },
        20
    )]
    [InlineData(
        250,
        new[] { 6.0, 5, 4, 3 },
        new[] { 0.5, 0.6, 1.0, 1.5 },
        0.02,
        new[] { 50, 80, 100, 200 },
        300,
        new[] { 3.0, 4.0, 5.0, 10.0 },
        25
    )]
    [InlineData(
        500,
        new[] { 5.0, 4, 3 },
        new[] { 1.0, 1.2, 1.5 },
        0.02,
        new[] { 100, 150, 300 },
        500,
        new[] { 5.0, 8.0, 12.0 },
        50
    )]
    public void Each_cell_of_a_row_is_its_limit(
        double upper,
        double[] minutes,
        double[] falls,
        double area,
        int[] thresholds,
        double leakPressure,
        double[] drops,
        double start
    )
    {
        foreach (var (column, accuracyClass) in Classes[^falls.Length..].Index())
        {
            var record = new SimulatedGauge(upper, accuracyClass, area).Record();
            Assert.Equal(
                (start, leakPressure),
                (record.PistonGauge.CrossFloat.Start.Pressure, record.PistonGauge.Leak.TestPressure)
            );
            Cases.AssertLimit(
                record,
                "rotation",
                (decimal)Math.Round(60 * minutes[column]),
                "~.rotationSeconds=[#,#,#]",
                minimum: true
            );
            Cases.AssertLimit(record, "fall_rate", (decimal)falls[column], "~.fallRatesMmPerMin=[0.1,#,0]");
            Cases.AssertLimit(record, "discrimination", thresholds[column], "~.discriminationMg=#");
            Cases.AssertLimit(
                record,
                "discrimination",
                2.5m * thresholds[column],
                Invariant($"~.discriminationMg=#; ~.nominalAreaCm2={2.5m * (decimal)area}")
            );
            Cases.AssertLimit(record, "leak", (decimal)drops[column], "~.leak.drops=[0,#]");
        }
    }

    [Theory]
    [InlineData(0.005, 0.001, 0.001, 2, 0.004, 0.5)]
    [InlineData(0.01, 0.002, 0.002, 2, 0.008, 0.5)]
    [InlineData(0.02, 0.004, 0.008, 2, 0.012, 1)]
    [InlineData(0.05, 0.01, 0.02, 5, 0.03, 2)]
    public void Each_class_has_its_limits(
        double accuracyClass,
        double area,
        double masses,
        int perpendicularity,
        double drift,
        double toleranceC
    )
    {
        var record = new SimulatedGauge(6, accuracyClass).Record();
        Cases.AssertLimit(record, "perpendicularity", perpendicularity, "~.perpendicularityArcmin=[#,1]");
        foreach (var (sign, past) in new[] { (1, 1m), (-1, 1m), (1, 1.000001m), (-1, 1.000001m) })
        {
            var weighed = record.With(
                Invariant(
                    $"~.weights=[{{'piston':true,'nominalMassKg':0.7,'conventionalMassKg':{0.7m * (1 + sign * past * (decimal)masses / 100)}}},{{'nominalMassKg':1,'conventionalMassKg':1}}]"
                )
            );
            var warm = record.With(
                Invariant($"environment.temperaturesC=[20,{20 + sign * past * (decimal)toleranceC}]")
            );
            Assert.Equal(past == 1, Evaluator.Evaluate(weighed).Passes("masses"));
            Assert.Equal(past == 1, Evaluator.Evaluate(warm).Problems.All(problem => problem.Id != "temperature"));

            // Deviations of ±1.5 at four of ten balances have a standard deviation of exactly 1.
            Assert.Equal(
                past == 1,
                Areas(6, accuracyClass, index => index > 3 ? 0 : (index % 2 == 0 ? 1.5m : -1.5m) * past * (decimal)area)
                    .Passes("area")
            );
            Assert.Equal(past == 1, Areas(6, accuracyClass, _ => sign * past * (decimal)drift).Passes("area_drift"));
            Assert.Equal(past == 1, Areas(60, accuracyClass, _ => sign * past * (decimal)drift).Passes("area_drift"));
        }
    }

    [Theory]
    [InlineData(0.6, 1)]
    [InlineData(3.29, 1)]
    [InlineData(3.3, 10)]
    [InlineData(15.49, 10)]
    [InlineData(15.5, 30)]
    [InlineData(42.5, 80)]
    [InlineData(80, 130)]
    [InlineData(374.9, 300)]
    [InlineData(375, 500)]
    public void An_upper_limit_takes_the_nearest_row_and_a_tie_the_higher(double upper, double leakPressure) =>
        Assert.Equal(leakPressure, new SimulatedGauge(upper, 0.02).Record().PistonGauge.Leak.TestPressure);

    [Theory]
    [InlineData(0.6, "0.6")]
    [InlineData(1, "0.6 6")]
    [InlineData(6, "6")]
    [InlineData(10, "6 25")]
    [InlineData(25, "25 60")]
    [InlineData(60, "60 100")]
    [InlineData(100, "60 100 160")]
    [InlineData(160, "100 160 250")]
    [InlineData(250, "160 250 500")]
    [InlineData(500, "250 500")]
    public void A_standard_is_of_a_row_of_table_11_or_the_lowest_that_covers_the_gauge(double upper, string allowed)
    {
        var record = new SimulatedGauge(upper, 0.01).Record().With("~.crossFloat=");
        var standards = new[] { 0.6, 6, 25, 60, 100, 160, 250, 500 }.Select(row =>
            record.With(Invariant($"standard.range.upper={row}")).Standard
        );
        Assert.Equal(
            allowed,
            string.Join(
                ' ',
                Planner
                    .Plan(record, standards)
                    .Standards.Where(standard => standard.Fit)
                    .Select(standard => Invariant($"{standard.Device.Range.Upper}"))
            )
        );
    }

    [Theory]
    [InlineData(250, 0.005, 0.008)]
    [InlineData(160, 0.005, 0.005)]
    [InlineData(500, 0.01, 0.015)]
    [InlineData(500, 0.02, 0.02)]
    public void The_MPE_widens_at_the_top_of_two_rows(double upper, double accuracyClass, double mpePercent) =>
        Assert.Equal(
            mpePercent,
            Evaluator.Evaluate(new SimulatedGauge(upper, accuracyClass).Record()).Values["mpePercent"]
        );

    /// <summary>Balances by formula (3) or (7) whose areas are 0.3 cm², the previous area, changed by a percentage.</summary>
    private static Evaluation Areas(double upper, double accuracyClass, Func<int, decimal> percent)
    {
        var record = new SimulatedGauge(upper, accuracyClass)
            .Record()
            .With(
                "kind='SUBSEQUENT'; ~.previous.a0Cm2=0.3; standard.piston.a0Cm2=0.3; standard.piston.lambdaPerMpa=0; ~.crossFloat.formula='SIMPLIFIED'; ~.crossFloat.recheck.trimMg=0"
            );
        foreach (var (index, point) in record.PistonGauge.CrossFloat.Points.Index())
        {
            (point.Standard.MassKg, point.Test.MassKg) = (7, Rounding.ToDouble(7 * (1 + percent(index) / 100)));
        }

        return Evaluator.Evaluate(record);
    }
}
