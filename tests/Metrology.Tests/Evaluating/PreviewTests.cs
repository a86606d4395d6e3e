using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;

namespace Calibration.Metrology.Tests.Evaluating;

public class PreviewTests
{
    private const string Piston = "jjg59-60mpa-first";

    [Fact]
    public void A_balance_has_its_area_as_soon_as_it_is_recorded()
    {
        var record = Cases.Load(Piston, "environment=; ~.weights=; ~.crossFloat.recheck=; ~.leak=");
        record
            .PistonGauge.CrossFloat.Points.Skip(1)
            .ToList()
            .ForEach(point => (point.Standard, point.Test) = (null, null));
        var preview = Evaluator.Preview(record);

        Assert.Equal((Verdict.Unspecified, "6", ""), (preview.Verdict, preview.Formula, preview.Problems.Ids()));
        Cases.AssertClose(
            (double)Cases.Expected(Piston)["points"]![0]!["areaCm2"]!,
            Assert.Single(preview.Points).Values["areaCm2"],
            1e-9
        );
        Assert.True(preview.Passes("rotation"));
        Assert.DoesNotContain(preview.Items, item => item.Id == "area");
        Assert.Subset(
            preview.Missing.Select(missing => missing.Id).ToHashSet(),
            new HashSet<string>
            {
                "environment.soakHours",
                "pistonGauge.crossFloat.points[1].test.massKg",
                "area",
                "masses",
                "leak",
            }
        );
    }

    [Fact]
    public void What_no_further_reading_can_mend_is_a_problem_at_once()
    {
        var preview = Evaluator.Preview(Cases.Load(Piston, "environment.humidityPercent=90; ~.rotationSeconds=[400]"));
        Assert.Equal(
            (Verdict.Unspecified, "humidity", "rotation"),
            (preview.Verdict, preview.Problems.Ids(), preview.Missing.Ids())
        );
    }

    [Fact]
    public void A_failed_gauge_has_its_verdict_while_items_are_still_open()
    {
        var preview = Evaluator.Preview(Cases.Load("jjg59-seized-piston"));
        Assert.Equal(
            (Verdict.Fail, "area area_drift discrimination fall_rate masses rotation"),
            (preview.Verdict, preview.Missing.Ids())
        );
    }

    [Fact]
    public void A_transmitter_s_errors_come_before_its_standards_but_not_before_its_head()
    {
        var preview = Evaluator.Preview(Cases.Load("jjg882-annex-d", "standard={'serial':'STD-5231'}"));

        Assert.Equal(
            (Verdict.Unspecified, "", 0.008),
            (preview.Verdict, preview.ValidUntil, preview.Item("error").Value)
        );
        Assert.DoesNotContain("uc", preview.Points[0].Values.Keys);
        Assert.Empty(Evaluator.Preview(Cases.Load("jjg882-annex-d", "~.head.densityKgM3=")).Points);
    }

    [Fact]
    public void An_empty_record_lacks_its_procedure() =>
        Assert.Equal("procedure", Evaluator.Preview(new()).Missing.Ids());
}
